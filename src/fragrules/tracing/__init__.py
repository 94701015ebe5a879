"""Isotope tracing, on runs or a feature table."""
