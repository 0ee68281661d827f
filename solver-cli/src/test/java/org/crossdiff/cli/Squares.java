package org.crossdiff.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Gmsh files for tests. */
public final class Squares {
    private Squares() {}

    /** Writes the unit square as n by n squares, n even, with a wall of some thickness up x = 0.5 as far as y = 0.75. */
    public static Path withBaffle(Path file, int n, double thickness) throws IOException {
        int side = n + 1;
        int tip = 3 * n / 4;
        StringBuilder text = new StringBuilder("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n");
        text.append(side * side + tip).append('\n');
        for (int node = 0; node < side * side; node++) {
            int column = node % side;
            int row = node / side;
            double shift = column == n / 2 && row < tip ? -thickness / 2 : 0;
            text.append(node + 1 + " " + ((double) column / n + shift) + " " + (double) row / n + " 0\n");
        }
        for (int row = 0; row < tip; row++) {
            text.append(side * side + row + 1 + " " + (0.5 + thickness / 2) + " " + (double) row / n + " 0\n");
        }
        text.append("$EndNodes\n$Elements\n" + n * n + "\n");
        for (int cell = 0; cell < n * n; cell++) {
            int row = cell / n;
            int first = row * side + cell % n + 1;
            boolean behind = cell % n == n / 2;
            int lower = behind && row < tip ? side * side + row + 1 : first;
            int upper = behind && row + 1 < tip ? side * side + row + 2 : first + side;
            text.append(cell + 1 + " 3 0 " + lower + " " + (first + 1) + " " + (first + side + 1) + " " + upper + "\n");
        }
        return Files.writeString(file, text + "$EndElements\n");
    }
}
