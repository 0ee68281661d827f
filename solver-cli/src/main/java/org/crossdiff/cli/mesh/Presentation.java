package org.crossdiff.cli.mesh;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.cli.input.UserError;
import org.crossdiff.cli.output.Disk;
import org.crossdiff.cli.output.WriteFailure;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.mesh.MeshQuality;
import org.crossdiff.mesh.UnstructuredMesh;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What the mesh commands share: the printed description, the picture, and the care for existing files. */
final class Presentation {
    /** Fills a file. */
    interface Content {
        void writeTo(Path file) throws IOException;
    }

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec = CommandSpec.create();

    @Option(names = "--draw", paramLabel = "PICTURE", description = "Draw the cells and boundaries as .png or .svg.")
    private @Nullable Path picture;

    @Option(names = "--overwrite", description = "Replace files that exist.")
    private boolean overwrite;

    /** Refuses a picture that cannot be written, before any work is done. */
    void check() {
        if (picture != null) {
            if (!endsWith(picture, ".png") && !endsWith(picture, ".svg")) {
                throw new UserError("--draw " + picture + ": the format is not known; end the name in .png or .svg");
            }
            requireFree(picture);
        }
    }

    void requireFree(Path file) {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new UserError(file + " is not a file; choose another name");
        }
        if (!overwrite && Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            throw new UserError(file + " exists; choose another name, or add --overwrite");
        }
    }

    void show(Path file, UnstructuredMesh mesh) throws IOException {
        if (picture != null && mesh.dimension() == 3) {
            throw new UserError("--draw shows 1D and 2D meshes, and " + file
                    + " is 3D; open it in Gmsh, or a frame of a run in ParaView");
        }
        PrintWriter out = spec.commandLine().getOut();
        out.println(file);
        describe(mesh, out);
        if (picture != null) {
            MeshPicture drawing = new MeshPicture(mesh.geometry());
            write(picture, endsWith(picture, ".svg") ? drawing::writeSvg : drawing::writePng);
            out.println("Drew " + picture);
            if (drawing.lacksLabels()) {
                spec.commandLine()
                        .getErr()
                        .println(
                                "note: found no fonts, so the legend has only the colours, in the"
                                        + " order of the boundaries above; draw an .svg, or install fontconfig, HarfBuzz and a font");
            }
        }
    }

    /** Writes a file whole or not at all. */
    static void write(Path file, Content content) throws IOException {
        Path unfinished = Path.of(file + "." + ProcessHandle.current().pid() + ".tmp");
        try {
            Path folder = file.getParent();
            if (folder != null && !Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            try {
                content.writeTo(unfinished);
                Disk.sync(unfinished);
                Files.move(unfinished, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(unfinished);
            }
        } catch (IOException cause) {
            throw new WriteFailure(file, cause);
        }
    }

    /** Returns a name from a file without anything that would steer a terminal or break XML. */
    static String printable(String name) {
        return name.replaceAll("[\\p{Cc}\\uFFFE\\uFFFF]", "?");
    }

    private static void describe(UnstructuredMesh mesh, PrintWriter out) {
        MeshGeometry geometry = mesh.geometry();
        MeshGeometry.BoundaryFaces boundary = geometry.boundary();
        MeshQuality quality = mesh.quality();
        List<String> measures = List.of("", "length", "area", "volume");
        row(out, "cells", "%d in %dD", mesh.cellCount(), mesh.dimension());
        row(out, "faces", "%d inside, %d on the boundary", geometry.faces().from().length, boundary.cell().length);
        row(
                out,
                measures.get(mesh.dimension()),
                "%.10g",
                Arrays.stream(geometry.volumes()).sum());
        for (int axis = 0; axis < mesh.dimension(); axis++) {
            DoubleSummaryStatistics range = mesh.dimension() == 3
                    ? Arrays.stream(geometry.centres()[axis]).summaryStatistics()
                    : MeshPicture.range(geometry.shapes(), axis);
            row(out, Axes.NAMES.get(axis), "%.6g to %.6g", range.getMin(), range.getMax());
        }
        row(out, "cell size", "%.3g to %.3g", quality.smallestCell(), quality.size());
        row(out, "regularity", "%.3g", quality.regularity());
        row(out, "worst orthogonality", "%.2g degrees off", quality.worstOrthogonality());
        for (int name = 0; name < boundary.names().size(); name++) {
            int[] faces = boundary.members()[name];
            double length = Arrays.stream(faces)
                    .mapToDouble(face -> boundary.area()[face])
                    .sum();
            String format = "\"%s\": %d face" + (faces.length == 1 ? "" : "s")
                    + (mesh.dimension() > 1 ? ", " + measures.get(mesh.dimension() - 1) + " %.6g" : "");
            row(out, "boundary", format, printable(boundary.names().get(name)), faces.length, length);
        }
        if (boundary.names().isEmpty()) {
            row(out, "boundary", "no names; a case can pick faces with a `where` formula");
        }
        mesh.notices().forEach(notice -> out.println(printable(notice)));
    }

    private static void row(PrintWriter out, String label, String format, Object... values) {
        out.printf(Locale.ROOT, "  %-20s %s%n", label, String.format(Locale.ROOT, format, values));
    }

    private static boolean endsWith(Path file, String extension) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(extension);
    }
}
