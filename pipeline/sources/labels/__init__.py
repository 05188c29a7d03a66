"""What the labels of each column mean, and the SQL that types them."""
