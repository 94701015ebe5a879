"""Reopens folders of results as the objects that wrote them."""
