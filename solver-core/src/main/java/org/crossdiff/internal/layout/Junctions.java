package org.crossdiff.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.sparse.SmallMatrix;
import org.crossdiff.mesh.UnstructuredMesh;

/**
 * The places on a mesh where fixed boundaries meet. All that leaves through a pinned cell is first booked to the boundary
 * that pinned it, which misses two things: the flow between pinned cells of different boundaries, and the part that
 * leaves a corner through its other boundaries.
 *
 * <p>Each boundary at a corner gets what the flux vector there, fitted to the inner faces, sends through its faces. The
 * remainder is shared by area. That is exact for linear profiles.
 */
public final class Junctions {
    static final Junctions NONE = new Junctions();

    /** A share of what leaves through a fixed node, which belongs to another boundary than the node's own. */
    public record Share(int node, int boundary, double share) {}

    /** A face between two positions. Its flow, times {@code weight}, adds to a boundary's outflow. */
    public record Link(int from, int to, double transmissibility, int face, int boundary, double weight) {}

    public final List<Share> shares = new ArrayList<>();
    public final List<Link> links = new ArrayList<>();

    private Junctions() {}

    /** {@code fixed} holds the contact of each fixed node, those that pin a cell first. {@code positions} gives those of ghosts too. All ranks must call. */
    public Junctions(Layout layout, List<Contact> contacts, List<Contact> fixed, IntUnaryOperator positions) {
        MeshGeometry geometry = ((UnstructuredMesh) layout.share.mesh).geometry();
        Map<Integer, PinnedCell> pinned = new HashMap<>();
        List<PinnedCell> byNode = new ArrayList<>();
        for (int node = 0; node < fixed.size() && fixed.get(node).pins(); node++) {
            byNode.add(new PinnedCell(geometry));
            pinned.put(fixed.get(node).cell(), byNode.get(node));
        }
        for (Contact contact : contacts) {
            PinnedCell cell = pinned.get(contact.cell());
            if (cell != null && contact.fixed()) {
                cell.addOpening(contact);
            }
        }
        IntSummaryStatistics range = fixed.stream().mapToInt(Contact::boundary).summaryStatistics();
        if (layout.ranks.min(range.getMin()) < layout.ranks.max(range.getMax())
                || layout.ranks.any(byNode.stream().anyMatch(PinnedCell::isCorner))) {
            link(geometry, layout, pinned, positions);
        }
        for (int node = 0; node < byNode.size(); node++) {
            for (int boundary : byNode.get(node).openings.keySet()) {
                if (boundary != fixed.get(node).boundary()) {
                    shares.add(new Share(node, boundary, byNode.get(node).share(boundary)));
                }
            }
        }
    }

    private void link(
            MeshGeometry geometry, Layout layout, Map<Integer, PinnedCell> pinned, IntUnaryOperator positions) {
        MeshGeometry.Faces faces = geometry.faces();
        List<Integer> touching = new ArrayList<>();
        for (int face = 0; face < faces.from().length; face++) {
            PinnedCell from = pinned.get(faces.from()[face]);
            PinnedCell to = pinned.get(faces.to()[face]);
            if (from != null) {
                from.addInnerFace(face);
            }
            if (to != null) {
                to.addInnerFace(face);
            }
            if (from != null || to != null) {
                touching.add(face);
            }
        }
        for (int face : touching) {
            PinnedCell from = pinned.get(faces.from()[face]);
            PinnedCell to = pinned.get(faces.to()[face]);
            Map<Integer, Double> weights = new LinkedHashMap<>();
            if (from != null && layout.share.owns(faces.from()[face])) {
                from.weigh(face, to == null ? 0 : -1, weights);
            }
            if (to != null && layout.share.owns(faces.to()[face])) {
                to.weigh(face, from == null ? 0 : 1, weights);
            }
            weights.values().removeIf(weight -> weight == 0);
            for (Map.Entry<Integer, Double> weight : weights.entrySet()) {
                links.add(new Link(
                        positions.applyAsInt(faces.from()[face]),
                        positions.applyAsInt(faces.to()[face]),
                        layout.materials.transmissibility(faces, face) / layout.unitVolume,
                        InnerFaces.forward(face),
                        weight.getKey(),
                        weight.getValue()));
            }
        }
    }

    /** A cell's faces on one fixed boundary: their area, and the sum of area times outward normal. */
    private static final class Opening {
        double area;
        final double[] vector = new double[3];
    }

    private static final class PinnedCell {
        final Map<Integer, Opening> openings = new LinkedHashMap<>();

        private final MeshGeometry geometry;
        private final int dimension;
        private final Opening all = new Opening();

        /** The sum over inner faces of area times normal times normal. */
        private final double[] moments;

        PinnedCell(MeshGeometry geometry) {
            this.geometry = geometry;
            dimension = geometry.centres().length;
            moments = new double[dimension * dimension];
        }

        boolean isCorner() {
            return openings.size() > 1;
        }

        double share(int boundary) {
            return openings.getOrDefault(boundary, new Opening()).area / all.area;
        }

        void addOpening(Contact contact) {
            for (Opening sum : List.of(all, openings.computeIfAbsent(contact.boundary(), boundary -> new Opening()))) {
                sum.area += contact.area();
                for (int axis = 0; axis < dimension; axis++) {
                    sum.vector[axis] += contact.area() * geometry.boundary().normal()[axis][contact.side()];
                }
            }
        }

        void addInnerFace(int face) {
            double[] normal = normal(face);
            for (int entry = 0; entry < moments.length; entry++) {
                moments[entry] += geometry.faces().area()[face] * normal[entry / dimension] * normal[entry % dimension];
            }
        }

        /** Adds, by boundary, the weights of a face's flow; {@code unbooked} times that flow enters the cell unbooked. */
        void weigh(int face, double unbooked, Map<Integer, Double> weights) {
            double[] flux = isCorner() ? fluxPerFlow(face) : new double[dimension];
            for (Map.Entry<Integer, Opening> opening : openings.entrySet()) {
                double share = share(opening.getKey());
                double weight = share * unbooked;
                for (int axis = 0; axis < dimension; axis++) {
                    weight += (opening.getValue().vector[axis] - share * all.vector[axis]) * flux[axis];
                }
                weights.merge(opening.getKey(), weight, Double::sum);
            }
        }

        /** Returns what a unit flow through an inner face adds to the least-squares flux vector. */
        private double[] fluxPerFlow(int face) {
            double[] inverse = moments.clone();
            double size = Arrays.stream(moments).map(Math::abs).sum();
            // A cell whose faces are all parallel gets no flux along them.
            for (int axis = 0; axis < dimension; axis++) {
                inverse[axis * (dimension + 1)] += 1e-10 * size;
            }
            SmallMatrix.invert(inverse, 0, dimension);
            double[] flux = new double[dimension];
            SmallMatrix.addProduct(dimension, inverse, 0, normal(face), 0, flux, 0);
            return flux;
        }

        private double[] normal(int face) {
            MeshGeometry.Faces faces = geometry.faces();
            double[] normal = new double[dimension];
            for (int axis = 0; axis < dimension; axis++) {
                double[] centres = geometry.centres()[axis];
                normal[axis] = (centres[faces.to()[face]] - centres[faces.from()[face]]) / faces.distance()[face];
            }
            return normal;
        }
    }
}
