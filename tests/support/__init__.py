"""What the socket and guest tests share."""
