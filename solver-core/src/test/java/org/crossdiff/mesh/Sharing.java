package org.crossdiff.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.crossdiff.internal.mesh.Regions;
import org.crossdiff.model.Material;

/** What the scheme needs of the materials' shares in a planar mesh. */
final class Sharing {
    private Sharing() {}

    /** Reads a sketch whose cells are in the groups 101, 102 and so on, one for each material, or in 100 if free. */
    static UnstructuredMesh check(Path folder, Sketch sketch, List<Material> materials, double rounding)
            throws IOException {
        UnstructuredMesh mesh = Spelling.read(folder, Spelling.bytes(sketch, Set.of()), materials);
        Regions regions = mesh.regions();
        double fluid = 0;
        for (int material = Regions.FREE; material < materials.size(); material++) {
            double area = sketch.only(101 + material).area();
            boolean solid = material >= 0 && materials.get(material).isSolid();
            assertEquals(solid ? 0 : area, total(regions.cells(), material), rounding * area, "shares of a material");
            if (material >= 0) {
                assertEquals(area, regions.volumes()[material], rounding * area, "volume of a material");
            }
            fluid += solid ? 0 : area;
        }
        Admissibility.check(mesh, fluid, rounding);
        checkSums(regions.cells(), mesh.geometry().volumes(), rounding);
        checkSums(regions.faces(), mesh.geometry().faces().area(), 1e-15);
        assertEquals(mesh.geometry().boundary().cell().length, regions.solidBeyond().length);
        return mesh;
    }

    /** Returns porous materials for the groups from 101 on. */
    static List<Material> porous(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> Material.porous(Integer.toString(101 + i), 0.5, 2))
                .toList();
    }

    static double total(Regions.Shares shares, int material) {
        return IntStream.range(0, shares.size().length)
                .filter(share -> shares.material()[share] == material)
                .mapToDouble(share -> shares.size()[share])
                .sum();
    }

    static double lengthOn(UnstructuredMesh mesh, int solid) {
        int[] beyond = mesh.regions().solidBeyond();
        return IntStream.range(0, beyond.length)
                .filter(face -> beyond[face] == solid)
                .mapToDouble(face -> mesh.geometry().boundary().area()[face])
                .sum();
    }

    private static void checkSums(Regions.Shares shares, double[] wholes, double rounding) {
        assertEquals(wholes.length + 1, shares.start().length);
        assertTrue(Arrays.stream(shares.size()).allMatch(size -> size > 0), "positive shares");
        for (int k = 0; k < wholes.length; k++) {
            int from = shares.start()[k];
            int to = shares.start()[k + 1];
            assertEquals(
                    wholes[k], Arrays.stream(shares.size(), from, to).sum(), rounding * wholes[k], "sum of shares");
            assertEquals(
                    to - from,
                    Arrays.stream(shares.material(), from, to).distinct().count());
        }
    }
}
