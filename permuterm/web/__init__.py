"""The workbench: a thin front on the library, for a browser and for programs that speak HTTP."""
