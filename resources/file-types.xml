<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-mastgui-comparison">
    <comment>Saved tree comparison</comment>
    <sub-class-of type="application/json"/>
    <icon name="mastgui"/>
    <glob pattern="*.mast"/>
  </mime-type>
  <mime-type type="text/x-newick">
    <comment>Newick tree</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.nwk"/>
    <glob pattern="*.newick"/>
    <glob pattern="*.nhx"/>
    <glob pattern="*.tre"/>
    <glob pattern="*.tree"/>
    <glob pattern="*.treefile"/>
    <glob pattern="*.contree"/>
  </mime-type>
  <mime-type type="text/x-nexus">
    <comment>NEXUS file</comment>
    <sub-class-of type="text/plain"/>
    <magic><match type="string" offset="0" value="#NEXUS"/></magic>
    <glob pattern="*.nex"/>
    <glob pattern="*.nexus"/>
    <glob pattern="*.trees"/>
  </mime-type>
  <mime-type type="application/x-nexml+xml">
    <comment>NeXML file</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.nexml"/>
  </mime-type>
  <mime-type type="application/x-phyloxml+xml">
    <comment>PhyloXML file</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.phyloxml"/>
  </mime-type>
</mime-info>
