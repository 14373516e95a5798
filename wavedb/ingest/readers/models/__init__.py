"""The text files of spectra that wave models write."""
