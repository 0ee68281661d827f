package org.crossdiff.mesh;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;

/** A mesh that a test draws, to be written as a Gmsh file. */
final class Sketch {
    final List<double[]> nodes = new ArrayList<>();
    final List<Element> elements = new ArrayList<>();
    final Map<Integer, String> names = new LinkedHashMap<>();
    final Map<Integer, String> surfaceNames = new LinkedHashMap<>();

    /** Gmsh's type number, a physical tag, and nodes counted from 0. */
    record Element(int type, int group, List<Integer> nodes) {
        int dimension() {
            return type == 15 ? 0 : type == 1 || type == 8 ? 1 : 2;
        }
    }

    /** Starts with the nodes at these x and y. */
    static Sketch of(double... coordinates) {
        Sketch sketch = new Sketch();
        for (int i = 0; i < coordinates.length; i += 2) {
            sketch.nodes.add(new double[] {coordinates[i], coordinates[i + 1], 0});
        }
        return sketch;
    }

    /** The unit square in triangles and quadrilaterals, its nodes shaken by {@code jitter} steps. */
    static Sketch square(int columns, int rows, double jitter, SplittableRandom random) {
        Sketch sketch = new Sketch();
        for (int j = 0; j <= rows; j++) {
            for (int i = 0; i <= columns; i++) {
                double x = i + (i % columns == 0 ? 0 : jitter * random.nextDouble(-1, 1));
                double y = j + (j % rows == 0 ? 0 : jitter * random.nextDouble(-1, 1));
                sketch.nodes.add(new double[] {x / columns, y / rows, 0});
            }
        }
        for (int j = 0; j < rows; j++) {
            int row = j * (columns + 1);
            sketch.line(1, row, row + columns + 1).line(2, row + columns, row + 2 * columns + 1);
            for (int a = row; a < row + columns; a++) {
                int b = a + 1;
                int c = b + columns + 1;
                int d = c - 1;
                switch (random.nextInt(3)) {
                    case 0 -> sketch.cell(a, b, c).cell(a, c, d);
                    case 1 -> sketch.cell(a, b, d).cell(b, c, d);
                    default -> sketch.cell(a, b, c, d);
                }
            }
        }
        return sketch.name(1, "gas inlet").name(2, "outlet");
    }

    Sketch add(int type, int group, Integer... corners) {
        elements.add(new Element(type, group, List.of(corners)));
        return this;
    }

    Sketch cell(Integer... corners) {
        return add(corners.length - 1, 100, corners);
    }

    Sketch line(int group, int a, int b) {
        return add(1, group, a, b);
    }

    Sketch name(int group, String name) {
        names.put(group, name);
        return this;
    }

    Sketch nameSurface(int group, String name) {
        surfaceNames.put(group, name);
        return this;
    }

    /** Puts each cell in the group that the mean of its corners picks. */
    Sketch grouped(ToIntFunction<double[]> group) {
        elements.replaceAll(element -> element.dimension() < 2
                ? element
                : new Element(element.type, group.applyAsInt(middle(element)), element.nodes));
        return this;
    }

    /** Returns the cells of one group alone. */
    Sketch only(int group) {
        Sketch part = new Sketch();
        part.nodes.addAll(nodes);
        elements.stream()
                .filter(element -> element.dimension() == 2 && element.group == group)
                .forEach(part.elements::add);
        return part;
    }

    /** Returns whether a point lies inside the cells, by counting the sides above it. */
    boolean covers(double x, double y) {
        boolean inside = false;
        for (Element element : elements) {
            for (int i = 0; i < element.nodes.size(); i++) {
                double[] p = nodes.get(element.nodes.get(i));
                double[] q = nodes.get(element.nodes.get((i + 1) % element.nodes.size()));
                double[] a = p[0] < q[0] ? p : q;
                double[] b = p[0] < q[0] ? q : p;
                inside ^= a[0] <= x && x < b[0] && (b[0] - a[0]) * (y - a[1]) < (b[1] - a[1]) * (x - a[0]);
            }
        }
        return inside;
    }

    private double[] middle(Element element) {
        double[] middle = new double[2];
        for (int node : element.nodes) {
            middle[0] += nodes.get(node)[0] / element.nodes.size();
            middle[1] += nodes.get(node)[1] / element.nodes.size();
        }
        return middle;
    }

    Sketch moved(UnaryOperator<double[]> map) {
        nodes.replaceAll(map);
        return this;
    }

    /** Returns the area of the cells, by the shoelace formula. */
    double area() {
        double area = 0;
        for (Element element : elements) {
            double[] first = nodes.get(element.nodes.get(0));
            double doubled = 0;
            for (int i = 2; i < element.nodes.size(); i++) {
                double[] a = nodes.get(element.nodes.get(i - 1));
                double[] b = nodes.get(element.nodes.get(i));
                doubled += (a[0] - first[0]) * (b[1] - first[1]) - (a[1] - first[1]) * (b[0] - first[0]);
            }
            area += Math.abs(doubled) / 2;
        }
        return area;
    }
}
