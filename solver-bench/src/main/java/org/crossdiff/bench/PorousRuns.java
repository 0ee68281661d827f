package org.crossdiff.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The rows of the part on porous media. */
final class PorousRuns {
    /** A folder with the public images that docs/performance.md names, or empty. */
    private static final String IMAGES = System.getProperty("images", "");

    private PorousRuns() {}

    static TimingTable add(TimingTable table, Path cases, Path scratch) throws IOException {
        Path steady = cases.resolve("porous.toml");
        for (int side : new int[] {64, 128, 256}) {
            table.add(
                    "grains, " + side + "³",
                    steady,
                    image(new Grains(side, side, 8, 0.4).writeNpy(scratch.resolve(side + ".npy"))));
        }
        for (String porosity : List.of("0.9", "1e-2", "1e-5", "1e-8")) {
            table.add(
                    "grains of porosity " + porosity + ", 128³",
                    steady,
                    image(scratch.resolve("128.npy")),
                    "material.matrix.porosity=" + porosity);
        }
        Path electrode = Path.of(IMAGES, "electrode.tiff");
        boolean isPublic = !IMAGES.isEmpty() && Files.exists(electrode);
        if (isPublic) {
            table.add("electrode", steady, image(electrode));
        }
        table.add(
                (isPublic ? "electrode" : "grains, 256³") + ", three species, 20 steps",
                cases.resolve("porous-transient.toml"),
                image(isPublic ? electrode : scratch.resolve("256.npy")));
        Path network = Path.of(IMAGES, "TF-500x500x500-1x2x6-v3.tiff");
        if (!IMAGES.isEmpty() && Files.exists(network)) {
            table.add("network, 500³", steady, image(network), "material.pore.label=255", "material.matrix.label=0");
        }
        return table;
    }

    private static String image(Path file) {
        return "mesh.image='" + file.toAbsolutePath() + "'";
    }
}
