"""NeXML and PhyloXML."""
