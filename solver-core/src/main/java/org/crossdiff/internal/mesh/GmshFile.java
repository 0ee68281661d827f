package org.crossdiff.internal.mesh;

/** What a Gmsh file holds: its elements, and the physical groups that materials may name. */
record GmshFile(ElementMesh elements, CellGroups groups) {}
