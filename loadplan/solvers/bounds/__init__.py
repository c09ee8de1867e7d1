"""What no plan can beat: the most that a container holds, and the least that a shipment costs."""
