"""Writes a shipment out as a plan, in the request's units."""
