"""Errors, arrays, threads, progress, text files and located YAML."""
