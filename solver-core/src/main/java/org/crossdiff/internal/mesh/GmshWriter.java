package org.crossdiff.internal.mesh;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes triangles and named curves in version 2.2 of Gmsh's format, which the most programs read. */
public final class GmshWriter {
    private final OutputStream out;
    private final boolean binary;
    private final ByteBuffer word = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN);
    private int elementsWritten;

    private GmshWriter(OutputStream out, boolean binary) {
        this.out = out;
        this.binary = binary;
    }

    /** Writes a file. Names must hold no quotation mark and no line break. */
    public static void write(ElementMesh mesh, Path file, boolean binary) throws IOException {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
            GmshWriter writer = new GmshWriter(out, binary);
            writer.head(mesh);
            writer.nodes(mesh.nodes());
            writer.elements(mesh);
        }
    }

    private void head(ElementMesh mesh) throws IOException {
        text("$MeshFormat\n2.2 " + (binary ? 1 : 0) + " 8\n");
        if (binary) {
            integer(1);
        }
        endSection("MeshFormat");
        text("$PhysicalNames\n" + (mesh.curves().size() + 1) + "\n");
        int tag = 0;
        for (String name : mesh.curves().keySet()) {
            text("1 " + ++tag + " \"" + name + "\"\n");
        }
        text("2 " + (tag + 1) + " \"domain\"\n$EndPhysicalNames\n");
    }

    private void nodes(double[][] nodes) throws IOException {
        text("$Nodes\n" + nodes[0].length + "\n");
        for (int node = 0; node < nodes[0].length; node++) {
            if (binary) {
                integer(node + 1);
                for (double[] axis : nodes) {
                    out.write(word.putDouble(0, axis[node]).array());
                }
            } else {
                text((node + 1) + " " + nodes[0][node] + " " + nodes[1][node] + " " + nodes[2][node] + "\n");
            }
        }
        endSection("Nodes");
    }

    private void elements(ElementMesh mesh) throws IOException {
        int count = mesh.triangles().length / 3;
        for (int[] lines : mesh.curves().values()) {
            count += lines.length / 2;
        }
        text("$Elements\n" + count + "\n");
        int group = 0;
        for (int[] lines : mesh.curves().values()) {
            run(1, 2, ++group, lines);
        }
        run(2, 3, group + 1, mesh.triangles());
        endSection("Elements");
    }

    private void run(int type, int corners, int group, int[] nodes) throws IOException {
        if (binary) {
            integer(type);
            integer(nodes.length / corners);
            integer(2);
        }
        for (int first = 0; first < nodes.length; first += corners) {
            elementsWritten++;
            if (binary) {
                integer(elementsWritten);
            } else {
                text(elementsWritten + " " + type + " 2");
            }
            integer(group);
            integer(group);
            for (int corner = 0; corner < corners; corner++) {
                integer(nodes[first + corner] + 1);
            }
            if (!binary) {
                out.write('\n');
            }
        }
    }

    private void endSection(String section) throws IOException {
        text((binary ? "\n$End" : "$End") + section + "\n");
    }

    private void integer(int value) throws IOException {
        if (binary) {
            out.write(word.putInt(0, value).array(), 0, 4);
        } else {
            text(" " + value);
        }
    }

    private void text(String text) throws IOException {
        out.write(text.getBytes(StandardCharsets.UTF_8));
    }
}
