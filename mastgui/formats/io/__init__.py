"""Files as bytes and text: unpacking, decoding, limits and safe writing."""
