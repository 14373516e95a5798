"""A toolkit for terminal pages, files and figures. It knows no study."""
