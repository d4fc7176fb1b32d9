"""Result blocks on screen."""
