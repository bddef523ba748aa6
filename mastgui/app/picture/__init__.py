"""The two trees on screen: the pyqtgraph view, its overview strip and its legend."""
