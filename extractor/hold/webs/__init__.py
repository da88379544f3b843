"""Floors and girders as plane drawings, and the cuts through them."""
