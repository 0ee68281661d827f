package org.crossdiff.bench;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.SplittableRandom;
import javax.imageio.ImageIO;

/** Seeded images of overlapping balls, which have label 1; the pores have 0. Its main writes the example's. */
public final class Grains {
    private final int side;
    private final int pages;
    private final byte[] labels;

    /** Adds balls until the pores have only this share. One page makes it 2D. */
    Grains(int side, int pages, double radius, double porosity) {
        this.side = side;
        this.pages = pages;
        labels = new byte[side * side * pages];
        SplittableRandom random = new SplittableRandom(1);
        long pores = labels.length;
        while (pores > porosity * labels.length) {
            double[] centre = random.doubles(3, -radius, side + radius).toArray();
            centre[2] = pages == 1 ? 0 : centre[2];
            pores -= addBall(centre, radius * random.nextDouble(0.6, 1.4));
        }
    }

    /** The argument is the checkout. */
    public static void main(String[] arguments) throws IOException {
        example().writePng(Path.of(arguments[0], "examples", "grains.png"));
    }

    static Grains example() {
        return new Grains(300, 1, 7, 0.5);
    }

    boolean isSolid(int voxel) {
        return labels[voxel] == 1;
    }

    Path writePng(Path file) throws IOException {
        BufferedImage image = new BufferedImage(side, side, BufferedImage.TYPE_BYTE_BINARY);
        for (int pixel = 0; pixel < side * side; pixel++) {
            image.getRaster().setSample(pixel % side, pixel / side, 0, labels[pixel]);
        }
        ImageIO.write(image, "png", file.toFile());
        return file;
    }

    Path writeNpy(Path file) throws IOException {
        String header = String.format(
                Locale.ROOT,
                "%-117s\n",
                "{'descr': '|u1', 'fortran_order': False, 'shape': (" + pages + ", " + side + ", " + side + ")}");
        try (OutputStream out = Files.newOutputStream(file)) {
            out.write(new byte[] {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, (byte) header.length(), 0});
            out.write(header.getBytes(StandardCharsets.US_ASCII));
            out.write(labels);
        }
        return file;
    }

    /** Returns the pore voxels that it fills. */
    private int addBall(double[] centre, double radius) {
        int filled = 0;
        for (int k = low(centre[2], radius); k < Math.min(pages, centre[2] + radius); k++) {
            for (int j = low(centre[1], radius); j < Math.min(side, centre[1] + radius); j++) {
                double across = (k - centre[2]) * (k - centre[2]) + (j - centre[1]) * (j - centre[1]);
                double reach = Math.sqrt(Math.max(0, radius * radius - across));
                for (int i = low(centre[0], reach); i < Math.min(side, centre[0] + reach); i++) {
                    filled += 1 - labels[i + side * (j + side * k)];
                    labels[i + side * (j + side * k)] = 1;
                }
            }
        }
        return filled;
    }

    private static int low(double centre, double reach) {
        return (int) Math.max(0, Math.ceil(centre - reach));
    }
}
