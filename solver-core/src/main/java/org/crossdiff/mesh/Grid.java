package org.crossdiff.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.crossdiff.model.InvalidInputException;
import org.jspecify.annotations.Nullable;

/**
 * A tensor-product grid in one to three dimensions, uniform or graded. Cells are numbered with x fastest. Its sides
 * are named left and right (x), bottom and top (y), back and front (z).
 */
public final class Grid implements Mesh {
    private static final List<String> SIDES = List.of("left", "right", "bottom", "top", "back", "front");

    /** The most cells along an axis of a grid that needs several ranks. */
    private static final int MAX_SIDE = 10_000_000;

    private final double[][] nodes;
    private final int periodicAxes;
    private final Coordinates coordinates;
    private final @Nullable CrossSection duct;

    private Grid(double[][] nodes, int periodicAxes, Coordinates coordinates, @Nullable CrossSection duct) {
        if ((periodicAxes & 1) != 0 && coordinates != Coordinates.CARTESIAN) {
            throw new InvalidInputException("mesh.periodic", "a radius cannot be periodic; take x off the list");
        }
        if (duct != null && (nodes.length != 1 || coordinates != Coordinates.CARTESIAN)) {
            throw new InvalidInputException("mesh.area", "a cross-section needs a 1D Cartesian grid; remove it");
        }
        this.nodes = nodes;
        this.periodicAxes = periodicAxes;
        this.coordinates = coordinates;
        this.duct = duct;
    }

    /** Returns equal cells on the unit interval, square or cube. */
    public static Grid uniform(int... cells) {
        double[] size = new double[cells.length];
        Arrays.fill(size, 1);
        return uniform(cells, size, new double[cells.length]);
    }

    /** Returns equal cells on the box that starts at {@code origin} and measures {@code size}. */
    public static Grid uniform(int[] cells, double[] size, double[] origin) {
        requireCounts(cells);
        if (size.length != cells.length || origin.length != cells.length) {
            throw new InvalidInputException(
                    size.length != cells.length ? "mesh.size" : "mesh.origin",
                    "give one number for each of the " + cells.length + " axes");
        }
        double[][] nodes = new double[cells.length][];
        for (int axis = 0; axis < cells.length; axis++) {
            nodes[axis] = new double[cells[axis] + 1];
            for (int i = 0; i <= cells[axis]; i++) {
                nodes[axis][i] = origin[axis] + size[axis] * ((double) i / cells[axis]);
            }
            requireRising("mesh.size", nodes[axis]);
        }
        return new Grid(nodes, 0, Coordinates.CARTESIAN, null);
    }

    /** Returns the grid with these rising node coordinates on each axis. */
    public static Grid graded(double[]... nodes) {
        double[][] copy = Arrays.stream(nodes).map(double[]::clone).toArray(double[][]::new);
        requireCounts(Arrays.stream(copy).mapToInt(axis -> axis.length - 1).toArray());
        for (int axis = 0; axis < copy.length; axis++) {
            requireRising("mesh." + "xyz".charAt(axis), copy[axis]);
        }
        return new Grid(copy, 0, Coordinates.CARTESIAN, null);
    }

    /** Returns this grid with the two ends of an axis (0 for x) joined. */
    public Grid periodic(int axis) {
        if (axis < 0 || axis >= dimension()) {
            throw new InvalidInputException("mesh.periodic", "the grid has no such axis; name only its own axes");
        }
        return new Grid(nodes, periodicAxes | 1 << axis, coordinates, duct);
    }

    /** Returns this grid in other coordinates. */
    public Grid withCoordinates(Coordinates coordinates) {
        if (coordinates != Coordinates.CARTESIAN) {
            if (dimension() > (coordinates == Coordinates.SPHERICAL ? 1 : 2)) {
                throw new InvalidInputException(
                        "mesh.coordinates", "spherical grids have one axis and cylindrical ones at most two; drop one");
            }
            if (nodes[0][0] < 0) {
                throw new InvalidInputException("mesh.coordinates", "x is the radius; start it at 0 or more");
            }
        }
        return new Grid(nodes, periodicAxes, coordinates, duct);
    }

    /** Returns this 1D grid as a duct whose cross-section is a positive function of x. It may jump. */
    public Grid withArea(DoubleUnaryOperator area) {
        return new Grid(nodes, periodicAxes, coordinates, new CrossSection(nodes[0], area));
    }

    @Override
    public int dimension() {
        return nodes.length;
    }

    /** Returns the number of cells along an axis, or 1 on an axis that the grid lacks. */
    public int cells(int axis) {
        return axis < nodes.length ? nodes[axis].length - 1 : 1;
    }

    /** Returns the coordinate of a node, from 0 to {@code cells(axis)}. */
    public double node(int axis, int index) {
        return nodes[axis][index];
    }

    /** Returns whether the two ends of an axis are joined. */
    public boolean isPeriodic(int axis) {
        return (periodicAxes >> axis & 1) != 0;
    }

    /** Returns how the axes are read. */
    public Coordinates coordinates() {
        return coordinates;
    }

    /** Returns the weight of x in volumes and areas: 1, a circumference, a sphere's area or the duct's section. */
    public double crossSection(double x) {
        return switch (coordinates) {
            case CARTESIAN -> duct == null ? 1 : duct.at(x);
            case CYLINDRICAL -> 2 * Math.PI * x;
            case SPHERICAL -> 4 * Math.PI * x * x;
        };
    }

    /** Returns one axis's factor in the volume of its cells at {@code index}; the factors multiply to the volume. */
    public double extent(int axis, int index) {
        if (axis >= nodes.length) {
            return 1;
        }
        double low = nodes[axis][index];
        double high = nodes[axis][index + 1];
        if (axis > 0) {
            return high - low;
        }
        return switch (coordinates) {
            case CARTESIAN -> duct == null ? high - low : duct.volume(index);
            case CYLINDRICAL -> Math.PI * (high - low) * (high + low);
            case SPHERICAL -> 4 * Math.PI / 3 * (high - low) * (high * high + high * low + low * low);
        };
    }

    /**
     * Returns one axis's factor in the transmissibility of the faces at a node: area over the distance between the
     * centres on either side, or from the centre to the side of the grid. In ducts and hollow shells it is one over the
     * integral of dx/area along that way. The other factors are the other axes' extents.
     */
    public double conductance(int axis, int node) {
        int count = cells(axis);
        boolean joined = isPeriodic(axis);
        int below = node > 0 ? node - 1 : joined ? count - 1 : -1;
        int above = node < count ? node : joined ? 0 : -1;
        if (duct != null) {
            return 1 / ((below < 0 ? 0 : duct.resistance(below, 1)) + (above < 0 ? 0 : duct.resistance(above, 0)));
        }
        double distance = (width(axis, below) + width(axis, above)) / 2;
        // Profiles are flat about a solid centre, and there the face's own area is the more accurate.
        if (axis == 0 && coordinates != Coordinates.CARTESIAN && nodes[0][0] > 0) {
            return shellConductance(nodes[0][node] - width(0, below) / 2, distance);
        }
        return (axis == 0 ? crossSection(nodes[0][node]) : 1) / distance;
    }

    /**
     * Returns the resistance from a cell's centre to its lower (0) or upper (1) face. Those of two cells add up to one
     * over their {@link #conductance}. Internal: it may change in any release.
     *
     * @hidden
     */
    @SuppressWarnings("InvalidBlockTag")
    public double halfResistance(int axis, int index, int end) {
        if (duct != null) {
            return duct.resistance(index, end);
        }
        double distance = width(axis, index) / 2;
        if (axis == 0 && coordinates != Coordinates.CARTESIAN && nodes[0][0] > 0) {
            return 1 / shellConductance(nodes[0][index] + end * distance, distance);
        }
        return distance / (axis == 0 ? crossSection(nodes[0][index + end]) : 1);
    }

    private double shellConductance(double inner, double thickness) {
        return coordinates == Coordinates.SPHERICAL
                ? 4 * Math.PI * inner * (inner + thickness) / thickness
                : 2 * Math.PI / StrictMath.log1p(thickness / inner);
    }

    @Override
    public int cellCount() {
        if (totalCells() > MAX_CELLS) {
            throw new InvalidInputException(
                    "mesh.cells",
                    Arrays.toString(Arrays.stream(nodes)
                                    .mapToInt(axis -> axis.length - 1)
                                    .toArray()) + " is over the limit of " + MAX_CELLS
                            + " cells for one process; use fewer, or divide them among ranks");
        }
        return (int) totalCells();
    }

    @Override
    public long totalCells() {
        return (long) cells(0) * cells(1) * cells(2);
    }

    @Override
    public double volume(int cell) {
        return extent(0, index(cell, 0)) * (extent(1, index(cell, 1)) * extent(2, index(cell, 2)));
    }

    @Override
    public double centre(int cell, int axis) {
        if (axis >= nodes.length) {
            return 0;
        }
        int index = index(cell, axis);
        return (nodes[axis][index] + nodes[axis][index + 1]) / 2;
    }

    @Override
    public List<String> boundaryNames() {
        List<String> names = new ArrayList<>();
        for (int side = 0; side < 2 * dimension(); side++) {
            if (!isPeriodic(side / 2)) {
                names.add(SIDES.get(side));
            }
        }
        return List.copyOf(names);
    }

    @Override
    public int cellAt(double... point) {
        if (point.length != dimension()) {
            return -1;
        }
        long cell = 0;
        for (int axis = dimension() - 1; axis >= 0; axis--) {
            double low = nodes[axis][0];
            double high = nodes[axis][cells(axis)];
            // An end is origin + size, which may round to just short of the same number as typed.
            double slack = 1e-12 * (high - low) + 4 * Math.max(Math.ulp(low), Math.ulp(high));
            if (!(point[axis] >= low - slack && point[axis] <= high + slack)) {
                return -1;
            }
            int found = Arrays.binarySearch(nodes[axis], point[axis]);
            cell = cell * cells(axis) + Math.max(0, Math.min(found >= 0 ? found : -found - 2, cells(axis) - 1));
        }
        return Math.toIntExact(cell);
    }

    private int index(int cell, int axis) {
        return switch (axis) {
            case 0 -> cell % cells(0);
            case 1 -> cell / cells(0) % cells(1);
            default -> cell / (cells(0) * cells(1));
        };
    }

    private double width(int axis, int index) {
        return index < 0 ? 0 : nodes[axis][index + 1] - nodes[axis][index];
    }

    private static void requireCounts(int[] cells) {
        if (cells.length < 1 || cells.length > 3 || Arrays.stream(cells).anyMatch(count -> count < 1)) {
            throw new InvalidInputException("mesh.cells", "give one to three axes, each with at least one cell");
        }
        double total = Arrays.stream(cells).asDoubleStream().reduce(1, (a, b) -> a * b);
        // Ranks take slabs, so a line or a single slab must fit one process.
        if (total > MAX_CELLS
                && (Arrays.stream(cells).anyMatch(count -> count > MAX_SIDE)
                        || total / cells[cells.length - 1] > MAX_CELLS)) {
            throw new InvalidInputException(
                    "mesh.cells", Arrays.toString(cells) + " is over the limit of " + MAX_CELLS + " cells; use fewer");
        }
    }

    private static void requireRising(String setting, double[] nodes) {
        for (int i = 1; i < nodes.length; i++) {
            if (!(nodes[i] > nodes[i - 1] && Double.isFinite(nodes[i] - nodes[i - 1]))) {
                throw new InvalidInputException(
                        setting,
                        "a node at " + nodes[i] + " follows one at " + nodes[i - 1]
                                + "; give every cell a positive, finite width");
            }
        }
    }
}
