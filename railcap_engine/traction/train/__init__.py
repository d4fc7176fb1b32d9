"""The locomotives, the wagons and the train that they make."""
