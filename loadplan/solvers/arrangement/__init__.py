"""What happens to the boxes that a container is to carry: layout, balance and loading order."""
