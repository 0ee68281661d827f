package org.crossdiff.internal.mesh;

/** The shape of one of Gmsh's element types. The corners come first among its nodes. */
record ElementType(int corners, int nodes, boolean isSolid) {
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

    /** The same for tetrahedra, pyramids, prisms and hexahedra. The first of each has only its corners. */
    private static final int[][] SOLIDS = {
        {4, 4, 11, 10, 29, 20, 30, 35, 31, 56, 71, 84, 72, 120, 73, 165, 74, 220, 75, 286, 137, 16, 32, 22, 33, 28},
        {7, 5, 14, 14, 19, 13, 118, 30, 119, 55, 120, 91, 125, 21, 126, 29, 127, 37},
        {6, 6, 13, 18, 18, 15, 90, 40, 91, 75, 106, 126, 111, 24, 112, 33, 113, 42},
        {5, 8, 12, 27, 17, 20, 92, 64, 93, 125, 94, 216, 99, 32, 100, 44, 101, 56}
    };

    static ElementType of(int number, GmshInput input) {
        for (int[][] family : new int[][][] {TYPES, SOLIDS}) {
            for (int[] shape : family) {
                for (int i = 0; i < shape.length; i += 2) {
                    if (shape[i] == number) {
                        return new ElementType(shape[1], shape[i + 1], family == SOLIDS);
                    }
                }
            }
        }
        throw input.fault(
                "element type " + number + " is not known; use Gmsh's ordinary elements, in 3D up to the fifth order");
    }
}
