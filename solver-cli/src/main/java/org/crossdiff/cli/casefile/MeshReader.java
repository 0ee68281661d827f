package org.crossdiff.cli.casefile;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import org.crossdiff.cli.image.LabelImage;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.cli.input.Memory;
import org.crossdiff.cli.input.TextFile;
import org.crossdiff.cli.toml.Setting;
import org.crossdiff.internal.text.Formula;
import org.crossdiff.mesh.Coordinates;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;

/** Reads {@code [mesh]}. */
final class MeshReader {

    /** No simulation holds less than this for each cell. */
    private static final int LEAST_BYTES_PER_CELL = 64;

    private MeshReader() {}

    static Space read(Setting root, Context context) {
        Setting mesh = root.section("mesh");
        mesh.allow(
                "cells",
                "size",
                "origin",
                "x",
                "y",
                "z",
                "periodic",
                "coordinates",
                "area",
                "file",
                "image",
                "voxel",
                "crop");
        mesh.exclusive("file", "cells", "size", "origin", "x", "y", "z", "periodic", "coordinates", "area", "image");
        mesh.exclusive("image", "cells", "size", "x", "y", "z", "area");
        MaterialReader materials = new MaterialReader(root, context);
        if (mesh.has("image")) {
            return image(mesh, materials, context);
        }
        for (String key : List.of("voxel", "crop")) {
            if (mesh.has(key)) {
                throw mesh.require(key, "").fault("this belongs to an image; give mesh.image, or remove it");
            }
        }
        Setting file = mesh.find("file");
        // The materials shape a file's cells, and only those tell which coordinates their formulas may use.
        Mesh cells = file == null ? shaped(nodes(mesh), mesh) : gmsh(file, materials.read(3, null), context);
        return new Space(cells, materials.read(cells.dimension(), null), List.of(), context.ranks());
    }

    private static Space image(Setting mesh, MaterialReader materials, Context context) {
        SortedMap<Integer, String> claims = materials.claims();
        CroppedImage cropped = ImageReader.open(mesh, claims.keySet(), context);
        // Several ranks read their shares once they know them.
        LabelImage whole = context.ranks().areSeveral() ? null : cropped.whole();
        cropped.files().forEach(context::digest);
        Grid grid = shaped(ImageReader.grid(mesh, cropped.size()), mesh);
        List<Space.Label> labels = new ArrayList<>();
        if (whole != null) {
            whole.counts()
                    .forEach((label, voxels) ->
                            labels.add(new Space.Label(label, voxels, claims.getOrDefault(label, ""))));
        }
        return new Space(
                grid,
                materials.read(grid.dimension(), whole == null ? cropped::having : whole::having),
                List.copyOf(labels),
                context.ranks());
    }

    /** Returns the plain grid that the table's counts or nodes give. */
    static Grid nodes(Setting mesh) {
        if (!mesh.has("x") && !mesh.has("y") && !mesh.has("z")) {
            return uniform(mesh);
        }
        double[][] nodes = new double[mesh.has("z") ? 3 : mesh.has("y") ? 2 : 1][];
        for (int axis = 0; axis < nodes.length; axis++) {
            mesh.exclusive(Axes.NAMES.get(nodes.length - 1), "cells", "size", "origin");
            Setting list = mesh.require(Axes.NAMES.get(axis), "list the node coordinates of every axis, from x on");
            nodes[axis] = list.numbers();
            if (nodes[axis].length < 2) {
                throw list.fault("an axis needs two or more nodes; list their coordinates, rising");
            }
        }
        return Grid.graded(nodes);
    }

    private static Grid uniform(Setting mesh) {
        Setting counts =
                mesh.require("cells", "give cells = [100, 50], node coordinates in x, a Gmsh file or an image");
        List<Setting> list = counts.list();
        int[] cells = new int[list.size()];
        double total = 1;
        long nodeBytes = 0;
        for (int axis = 0; axis < cells.length; axis++) {
            cells[axis] = list.get(axis).whole(1, Mesh.MAX_CELLS);
            total *= cells[axis];
            nodeBytes += (long) Double.BYTES * cells[axis];
        }
        // The exact need is known only once the grid exists, and a very long line would not get that far.
        if (total <= Mesh.MAX_CELLS && 8 * nodeBytes > Memory.heap()) {
            throw counts.fault("the case needs more than " + Memory.shortage((long) (total * LEAST_BYTES_PER_CELL)));
        }
        return Grid.uniform(cells, perAxis(mesh, "size", cells.length, 1), perAxis(mesh, "origin", cells.length, 0));
    }

    private static double[] perAxis(Setting mesh, String name, int dimension, double otherwise) {
        Setting given = mesh.find(name);
        if (given != null) {
            return given.numbers();
        }
        double[] values = new double[dimension];
        Arrays.fill(values, otherwise);
        return values;
    }

    private static Grid shaped(Grid plain, Setting mesh) {
        Grid grid = plain;
        Setting coordinates = mesh.find("coordinates");
        if (coordinates != null) {
            grid = grid.withCoordinates(coordinates.choice(Coordinates.values()));
        }
        Setting periodic = mesh.find("periodic");
        for (Setting axis : periodic == null ? List.<Setting>of() : periodic.list()) {
            grid = grid.periodic(axis.choice(Axes.NAMES.subList(0, grid.dimension())));
        }
        Setting area = mesh.find("area");
        if (area == null) {
            return grid;
        }
        Formula section = area.formula();
        if (section.variesInTime() || section.axes() > 1) {
            throw area.fault("a cross-section depends on x alone; remove y, z and t");
        }
        return grid.withArea(section.asArea());
    }

    private static Mesh gmsh(Setting setting, List<Material> materials, Context context) {
        Path file = context.file(setting);
        UnstructuredMesh mesh;
        try {
            mesh = UnstructuredMesh.readGmsh(file, materials, context.meshWork());
        } catch (IOException e) {
            throw setting.fault(String.valueOf(TextFile.unreadable(file, e).getMessage()));
        } catch (InvalidInputException e) {
            throw e.setting().startsWith("material") ? e : setting.fault(String.valueOf(e.getMessage()));
        }
        context.digest(file);
        for (String notice : mesh.notices()) {
            context.notices().add(file + ": " + notice);
        }
        return mesh;
    }
}
