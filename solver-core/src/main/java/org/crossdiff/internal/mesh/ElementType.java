package org.crossdiff.internal.mesh;

/** The shape of one of Gmsh's element types. The corners come first among its nodes. */
record ElementType(int corners, int nodes) {
    static final String REFUSAL_OF_3D =
            "this is a 3D mesh, and only 1D and planar 2D meshes can be read; mesh a plane section with gmsh -2, or use"
                    + " a 3D grid (mesh.cells)";

    /** Pairs of a type's number and its count of nodes, for points, lines, triangles and quadrilaterals. */
    private static final int[][] TYPES = {
        {15, 1},
        {1, 2, 8, 3, 26, 4, 27, 5, 28, 6, 62, 7, 63, 8, 64, 9, 65, 10, 66, 11},
        {
            2, 3, 9, 6, 20, 9, 21, 10, 22, 12, 23, 15, 24, 15, 25, 21, 42, 28, 43, 36, 44, 45, 45, 55, 46, 66, 52, 18,
            53, 21, 54, 24, 55, 27, 56, 30
        },
        {
            3, 4, 10, 9, 16, 8, 36, 16, 37, 25, 38, 36, 39, 12, 40, 16, 41, 20, 47, 49, 48, 64, 49, 81, 50, 100, 51,
            121, 57, 24, 58, 28, 59, 32, 60, 36, 61, 40
        }
    };

    /** The first and last number of each run of tetrahedra, hexahedra, prisms and pyramids. */
    private static final int[] SOLIDS = {4, 7, 11, 14, 17, 19, 29, 33, 71, 75, 79, 83, 87, 132, 137, 137};

    static ElementType of(int number, GmshInput input) {
        for (int shape = 0; shape < TYPES.length; shape++) {
            for (int i = 0; i < TYPES[shape].length; i += 2) {
                if (TYPES[shape][i] == number) {
                    return new ElementType(shape + 1, TYPES[shape][i + 1]);
                }
            }
        }
        for (int i = 0; i < SOLIDS.length; i += 2) {
            if (number >= SOLIDS[i] && number <= SOLIDS[i + 1]) {
                throw input.fault(REFUSAL_OF_3D);
            }
        }
        throw input.fault("element type " + number + " is not known; use lines, triangles and quadrilaterals");
    }
}
