"""NDBC's text products and station lists."""
