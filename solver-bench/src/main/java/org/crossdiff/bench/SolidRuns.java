package org.crossdiff.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** The rows of the part on 3D meshes: the unit cube in tetrahedra with shaken nodes, beside a grid of as many cells. */
final class SolidRuns {
    private static final double SHAKE = 0.2;
    /** The six paths along a cube's edges between two opposite corners, each in a positive order. */
    private static final int[][] PATHS = {{1, 3}, {3, 2}, {2, 6}, {6, 4}, {4, 5}, {5, 1}};

    private SolidRuns() {}

    static TimingTable add(TimingTable table, Path smooth, Path scratch) throws IOException {
        for (int side : new int[] {63, 100}) {
            String steps = "time={step=1e-4,end=1e-2}";
            table.add(side + "³ grid", smooth, steps, "mesh.cells=[" + side + "," + side + "," + side + "]");
            table.add(
                    side + "³ nodes",
                    smooth,
                    steps,
                    "mesh.file='" + write(scratch.resolve(side + ".msh"), side).toAbsolutePath() + "'");
        }
        return table;
    }

    private static Path write(Path file, int side) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        int cubes = side - 1;
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n" + side * side * side + "\n");
            for (int node = 0; node < side * side * side; node++) {
                out.write(Integer.toString(node + 1));
                for (int index : new int[] {node % side, node / side % side, node / side / side}) {
                    out.write(" " + (index + (index % cubes == 0 ? 0 : random.nextDouble(-SHAKE, SHAKE))) / cubes);
                }
                out.write('\n');
            }
            out.write("$EndNodes\n$Elements\n" + 6 * cubes * cubes * cubes + "\n");
            for (int element = 0; element < 6 * cubes * cubes * cubes; element++) {
                int cube = element / 6;
                int first = 1 + cube % cubes + side * (cube / cubes % cubes + side * (cube / cubes / cubes));
                out.write(element + 1 + " 4 0");
                for (int corner : new int[] {0, PATHS[element % 6][0], PATHS[element % 6][1], 7}) {
                    out.write(" " + (first + (corner & 1) + side * ((corner >> 1 & 1) + side * (corner >> 2))));
                }
                out.write('\n');
            }
            out.write("$EndElements\n");
        }
        return file;
    }
}
