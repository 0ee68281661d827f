package org.crossdiff.cli.output;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.crossdiff.cli.output.AtomicWriter.Content;
import org.crossdiff.internal.mesh.MeshGeometry.Shapes;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;

/**
 * Writes fields as VTK XML with raw appended data: a rectilinear grid, or the true cells of an unstructured mesh.
 *
 * <p>The data lies in the reverse order of its tags. meshio walks the data, takes the first tag with each offset, and
 * rewrites that offset for its own use. In this order a tag that it has rewritten never hides one still to be found.
 */
final class VtkFrame {
    private static final int VTK_LINE = 3;
    private static final int VTK_POLYGON = 7;
    private static final int VTK_TETRA = 10;

    /** Vectors interleaved at a time: few enough to stay in the first-level cache. */
    private static final int TILE = 512;

    /** {@code before} is the XML from the previous array's offset up to this one's. */
    private record Array(String before, long bytes, Content data) {}

    private final Share share;
    private final VtkMaterials materials;
    private final String type;

    /** The cells of a 3D mesh are drawn as the corners of its tetrahedra. */
    private final String data;

    private final String wholeExtent;
    private final StringBuilder xml = new StringBuilder();
    private final List<Array> arrays = new ArrayList<>();
    private long dataBytes;

    /** Lays out a file of whatever the fields hold. */
    VtkFrame(Share share, MaterialCells medium, FrameFields fields) {
        this.share = share;
        Mesh mesh = share.whole;
        materials = new VtkMaterials(medium);
        data = mesh instanceof UnstructuredMesh cells && cells.solid().isPresent() ? "PointData" : "CellData";
        type = mesh instanceof Grid ? "RectilinearGrid" : "UnstructuredGrid";
        if (mesh instanceof Grid grid) {
            wholeExtent = " WholeExtent=\"" + extent(grid) + "\"";
            addGrid(grid);
        } else {
            wholeExtent = "";
            UnstructuredMesh cells = (UnstructuredMesh) mesh;
            if (cells.solid().isPresent()) {
                addTetrahedra(cells.geometry().centres(), cells.solid().get().corners);
            } else {
                addCells(cells.geometry().shapes());
            }
        }
        List<String> names = addFields(fields);
        addGeometry(mesh, names);
        if (!medium.isEmpty()) {
            addMaterials(names);
        }
        xml.append("</" + data + ">\n</Piece>\n</" + type + ">\n<AppendedData encoding=\"raw\">\n_");
    }

    static String extension(Mesh mesh) {
        return mesh instanceof Grid ? ".vtr" : ".vtu";
    }

    void write(Sink sink, double time) throws IOException {
        sink.text("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\"" + type
                + "\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">\n<" + type + wholeExtent
                + ">\n");
        sink.text("<FieldData>\n<DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" format=\"ascii\">"
                + Text.number(time) + "</DataArray>\n" + materials.names() + "</FieldData>\n");
        long offset = dataBytes;
        for (Array array : arrays) {
            offset -= Long.BYTES + array.bytes();
            sink.text(array.before() + offset);
        }
        sink.text(xml);
        for (int i = arrays.size() - 1; i >= 0; i--) {
            sink.int64(arrays.get(i).bytes());
            arrays.get(i).data().writeTo(sink);
        }
        sink.text("\n</AppendedData>\n</VTKFile>\n");
    }

    private static String extent(Grid grid) {
        List<String> ranges = new ArrayList<>();
        for (int axis = 0; axis < 3; axis++) {
            ranges.add("0 " + (axis < grid.dimension() ? grid.cells(axis) : 0));
        }
        return String.join(" ", ranges);
    }

    private void addGrid(Grid grid) {
        xml.append("<Piece Extent=\"" + extent(grid) + "\">\n<Coordinates>\n");
        for (int axis = 0; axis < 3; axis++) {
            double[] nodes = new double[axis < grid.dimension() ? grid.cells(axis) + 1 : 1];
            if (axis < grid.dimension()) {
                for (int i = 0; i < nodes.length; i++) {
                    nodes[i] = grid.node(axis, i);
                }
            }
            add(
                    "Float64",
                    named("xyz".substring(axis, axis + 1)),
                    1,
                    8L * nodes.length,
                    sink -> sink.float64(nodes, 0, nodes.length));
        }
        xml.append("</Coordinates>\n");
    }

    private void addCells(Shapes shapes) {
        addCells(
                shapes.points(),
                shapes.corners(),
                shapes.start().length - 1,
                cell -> shapes.start()[cell + 1],
                shapes.points().length == 1 ? VTK_LINE : VTK_POLYGON);
    }

    private void addTetrahedra(double[][] points, int[] corners) {
        addCells(points, corners, corners.length / 4, cell -> 4 * cell + 4, VTK_TETRA);
    }

    private void addCells(double[][] places, int[] corners, int cells, IntUnaryOperator end, int cellType) {
        int points = places[0].length;
        xml.append("<Piece NumberOfPoints=\"" + points + "\" NumberOfCells=\"" + cells + "\">\n<Points>\n");
        add("Float64", named("points"), 3, 24L * points, sink -> writeVectors(sink, places, 0, points));
        xml.append("</Points>\n<Cells>\n");
        add("Int32", named("connectivity"), 1, 4L * corners.length, sink -> sink.int32(corners, 0, corners.length));
        add(
                "Int32",
                named("offsets"),
                1,
                4L * cells,
                sink -> sink.int32(IntStream.range(0, cells).map(end).toArray(), 0, cells));
        add("UInt8", named("types"), 1, cells, sink -> {
            for (int cell = 0; cell < cells; cell++) {
                sink.write(cellType);
            }
        });
        xml.append("</Cells>\n");
    }

    /** Returns the names that the fields have taken. */
    private List<String> addFields(FrameFields fields) {
        List<String> wanted = new ArrayList<>();
        fields.names.forEach(name -> wanted.add(Text.xml(name)));
        fields.species.subList(0, fields.fluxes.length).forEach(name -> wanted.add(Text.xml(name) + "_flux"));
        if (fields.velocity.length > 0) {
            wanted.add("velocity");
        }
        List<String> names = Text.distinct(wanted);
        xml.append("<" + data + " Scalars=\"" + names.get(0) + "\">\n");
        Iterator<String> next = names.iterator();
        for (double[] scalar : fields.scalars) {
            addScalars(named(next.next()), scalar);
        }
        for (double[][] flux : fields.fluxes) {
            addVectors(named(next.next()), flux);
        }
        if (next.hasNext()) {
            addVectors(named(next.next()), fields.velocity);
        }
        return names;
    }

    /** Adds what the drawn cells do not tell. */
    private void addGeometry(Mesh mesh, List<String> taken) {
        if (mesh instanceof UnstructuredMesh cells) {
            addScalars(geometry("volume", taken), cells.geometry().volumes());
            if (cells.solid().isEmpty()) {
                addVectors(geometry("centre", taken), cells.geometry().centres());
            }
        } else if (!hasDrawnVolumes((Grid) mesh)) {
            addStreamed(geometry("volume", taken), share.mesh::volume);
        }
    }

    private void addMaterials(List<String> taken) {
        addStreamed(geometry("porosity", taken), materials.medium().porosity());
        addByCell("Int16", geometry("material", taken), 1, Short.BYTES, materials::writeIndices);
        if (materials.medium().solidCells() > 0) {
            addByCell("UInt8", geometry("vtkGhostType", taken), 1, 1, materials::writeBlanking);
        }
    }

    private static boolean hasDrawnVolumes(Grid grid) {
        for (int i = 0; i < grid.cells(0); i++) {
            if (grid.extent(0, i) != grid.node(0, i + 1) - grid.node(0, i)) {
                return false;
            }
        }
        return true;
    }

    private void addStreamed(String label, IntToDoubleFunction byCell) {
        addByCell("Float64", label, 1, Double.BYTES, (sink, first, end) -> sink.float64(byCell, first, end));
    }

    private static String named(String name) {
        return "Name=\"" + name + "\"";
    }

    /** A species may have any name, so an attribute that viewers ignore tells these arrays from the fields. */
    private static String geometry(String role, List<String> taken) {
        String name = role;
        while (taken.contains(name)) {
            name = "cell_" + name;
        }
        return named(name) + " geometry=\"" + role + "\"";
    }

    private void addScalars(String label, double[] values) {
        addByCell("Float64", label, 1, Double.BYTES, (sink, from, to) -> sink.float64(values, from, to));
    }

    private void addVectors(String label, double[][] axes) {
        addByCell("Float64", label, 3, 3 * Double.BYTES, (sink, from, to) -> writeVectors(sink, axes, from, to));
    }

    private void addByCell(String number, String label, int components, long bytesOfCell, Sink.Cells cells) {
        add(
                number,
                label,
                components,
                bytesOfCell * share.whole.totalCells(),
                sink -> sink.cells(share, () -> bytesOfCell * share.ownCount(), cells));
    }

    /** Viewers draw only vectors of three components, so missing axes are filled with zeros. */
    private static void writeVectors(Sink sink, double[][] axes, int first, int end) throws IOException {
        double[] tile = new double[3 * Math.min(TILE, end - first)];
        for (int from = first; from < end; from += TILE) {
            int length = Math.min(TILE, end - from);
            for (int axis = 0; axis < axes.length; axis++) {
                interleave(axes[axis], from, length, tile, axis);
            }
            sink.float64(tile, 0, 3 * length);
        }
    }

    private static void interleave(double[] values, int from, int length, double[] tile, int axis) {
        for (int i = 0; i < length; i++) {
            tile[3 * i + axis] = values[from + i];
        }
    }

    private void add(String number, String label, int components, long bytes, Content data) {
        xml.append("<DataArray type=\"" + number + "\" " + label + " NumberOfComponents=\"" + components
                + "\" format=\"appended\" offset=\"");
        arrays.add(new Array(xml.toString(), bytes, data));
        xml.setLength(0);
        xml.append("\"/>\n");
        dataBytes += Long.BYTES + bytes;
    }
}
