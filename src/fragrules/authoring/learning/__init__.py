"""Writes the rules of a class from labelled spectra."""
