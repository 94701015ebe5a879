"""Applies what a user decided about names: accept, reject or rename."""
