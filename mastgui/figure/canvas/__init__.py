"""What the picture is drawn on: the screen, images and PDF through Qt, and SVG."""
