package org.crossdiff.mesh;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.crossdiff.model.Material;

/** A box of cubes with shaken nodes, cut into elements of one kind, as a Gmsh file. Its left and right sides are named. */
final class Block {
    /** Gmsh's type, and the elements of a cube by its corners; 8 is its middle. */
    enum Kind {
        HEXAHEDRA(5, "01234567"),
        PRISMS(6, "012456 023467"),
        TETRAHEDRA(4, "0126 0236 0376 0746 0456 0516"),
        PYRAMIDS(7, "01238 76548 04518 15628 26738 37408");

        final int type;
        final String pattern;

        Kind(int type, String pattern) {
            this.type = type;
            this.pattern = pattern;
        }
    }

    private static final int[][] CORNERS = {
        {0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}
    };

    final List<double[]> nodes = new ArrayList<>();
    /** Each has its type, its group and then its nodes. The volumes left of x = 1/2 are "near", and the others "far". */
    final List<int[]> elements = new ArrayList<>();

    private final int side;

    /** Nodes move by up to {@code shake} of a cube, but keep to the planes at 0, 1/2 and 1. Cubes are numbered with x fastest. */
    Block(int side, Kind kind, double shake, long seed, IntPredicate hasCube) {
        this.side = side;
        SplittableRandom random = new SplittableRandom(seed);
        for (int node = 0; node < (side + 1) * (side + 1) * (side + 1); node++) {
            nodes.add(Arrays.stream(split(node, side + 1))
                    .mapToDouble(
                            index -> (index + (2 * index % side == 0 ? 0 : shake * random.nextDouble(-1, 1))) / side)
                    .toArray());
        }
        IntStream.range(0, side * side * side).filter(hasCube).forEach(cube -> addCube(split(cube, side), kind));
    }

    Block(int side, Kind kind, double shake) {
        this(side, kind, shake, 1, cube -> true);
    }

    private static int[] split(int number, int base) {
        return new int[] {number % base, number / base % base, number / base / base};
    }

    private void addCube(int[] at, Kind kind) {
        int[] own = IntStream.range(0, 9)
                .map(corner -> corner == 8
                        ? nodes.size()
                        : at[0]
                                + CORNERS[corner][0]
                                + (side + 1) * (at[1] + CORNERS[corner][1] + (side + 1) * (at[2] + CORNERS[corner][2])))
                .toArray();
        nodes.add(IntStream.range(0, 3)
                .mapToDouble(axis -> Arrays.stream(own, 0, 8)
                                .mapToDouble(node -> nodes.get(node)[axis])
                                .sum()
                        / 8)
                .toArray());
        for (String element : kind.pattern.split(" ", -1)) {
            add(kind.type, 2 * at[0] < side ? 3 : 4, element, own);
        }
        if (at[0] == 0) {
            add(3, 1, "0374", own);
        }
        if (at[0] == side - 1) {
            add(3, 2, "1265", own);
        }
    }

    private void add(int type, int group, String corners, int[] own) {
        elements.add(IntStream.concat(IntStream.of(type, group), corners.chars().map(digit -> own[digit - '0']))
                .toArray());
    }

    UnstructuredMesh read(Path folder, Material... materials) throws IOException {
        return UnstructuredMesh.readGmsh(write(folder), List.of(materials));
    }

    Path write(Path folder) throws IOException {
        StringBuilder text = new StringBuilder(
                "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n4\n2 1 \"left\"\n2 2 \"right\"\n3 3 \"near\"\n3 4 \"far\"\n$EndPhysicalNames\n$Nodes\n"
                        + nodes.size() + "\n");
        for (int node = 0; node < nodes.size(); node++) {
            text.append(
                    node + 1 + " " + nodes.get(node)[0] + " " + nodes.get(node)[1] + " " + nodes.get(node)[2] + "\n");
        }
        text.append("$EndNodes\n$Elements\n" + elements.size() + "\n");
        for (int index = 0; index < elements.size(); index++) {
            int[] element = elements.get(index);
            text.append(index + 1 + " " + element[0] + " 2 " + element[1] + " 1");
            Arrays.stream(element).skip(2).forEach(node -> text.append(" " + (node + 1)));
            text.append('\n');
        }
        return Files.writeString(folder.resolve("block.msh"), text + "$EndElements\n");
    }
}
