"""What the solvers build: the loading of one container, a shipment of many, and their ranking."""
