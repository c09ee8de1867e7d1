"""Lays out and balances the boxes that a container is to carry."""
