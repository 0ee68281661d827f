package org.crossdiff.internal.mesh;

import java.util.Map;

/**
 * What a Gmsh file holds.
 *
 * @param groups the physical groups that materials may name
 * @param surfaces in 3D, the members of each physical surface, as from {@link CellGroups#member}
 */
record GmshFile(ElementMesh elements, SolidElements solids, Map<String, int[]> surfaces, CellGroups groups) {
    int dimension() {
        return solids.count() > 0 ? 3 : elements.triangles().length + elements.quadrilaterals().length > 0 ? 2 : 1;
    }
}
