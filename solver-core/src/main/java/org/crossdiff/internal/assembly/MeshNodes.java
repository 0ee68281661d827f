package org.crossdiff.internal.assembly;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.HilbertOrder;
import org.crossdiff.internal.layout.InnerFaces;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.layout.Network;
import org.crossdiff.internal.layout.Point;
import org.crossdiff.internal.linear.graph.Ghosts;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.UnstructuredMesh;

/**
 * Numbers a share of an unstructured mesh as a graph: its unknown cells for locality, then the ghosts, then the fixed nodes. A
 * cell whose centre lies on a fixed boundary is no unknown: it is pinned to the boundary's fractions, and so needs no infinite
 * transmissibility. If another rank owns it, this one has a fixed node of its own for it.
 */
final class MeshNodes {
    final int unknown;

    /** The contacts of the fixed nodes, those that pin a cell first. The first to pin a cell keeps it. */
    final List<Contact> fixed = new ArrayList<>();

    final Ghosts ghosts;

    private final Share share;
    private final MeshGeometry geometry;
    private final MaterialMap materials;
    private final int pinned;

    /** By cell of the mesh, its node or -1. */
    private final int[] node;

    /** A network whose ghosts count as fixed nodes, and the name of each of its faces. */
    record Named(Network network, int[] faces) {}

    /** All ranks must call. */
    MeshNodes(Interior interior, List<Contact> contacts, double diameter) {
        share = interior.share();
        materials = interior.materials();
        geometry = ((UnstructuredMesh) share.mesh).geometry();
        BitSet isPinned = new BitSet();
        for (Contact contact : contacts) {
            if (contact.pins() && !isPinned.get(contact.cell())) {
                isPinned.set(contact.cell());
                fixed.add(contact);
            }
        }
        pinned = fixed.size();
        node = new int[share.mesh.cellCount()];
        Arrays.fill(node, -1);
        int next = 0;
        for (int index : HilbertOrder.of(ownCentres(), diameter)) {
            int cell = share.firstOfRun(0) + index;
            node[cell] = isPinned.get(cell) ? -1 : next++;
        }
        unknown = next;
        int[] beyond = Arrays.stream(share.ghosts())
                .filter(cell -> !isPinned.get(cell))
                .toArray();
        for (int cell : beyond) {
            node[cell] = next++;
        }
        for (Contact contact : fixed) {
            node[contact.cell()] = next++;
        }
        contacts.stream()
                .filter(face -> face.fixed() && !isPinned.get(face.cell()) && share.owns(face.cell()))
                .forEach(fixed::add);
        ghosts = Ghosts.along(share.owners(beyond), share.routesTo(beyond).placed(this::of, ghost -> ghost));
    }

    private double[][] ownCentres() {
        int first = share.firstOfRun(0);
        return share.ranks.areSeveral()
                ? Arrays.stream(geometry.centres())
                        .map(axis -> Arrays.copyOfRange(axis, first, first + share.runLength()))
                        .toArray(double[][]::new)
                : geometry.centres();
    }

    /** Returns the node of an own cell or a ghost. */
    int of(int cell) {
        return node[cell];
    }

    int firstFixed() {
        return unknown + ghosts.count();
    }

    double fluidVolume(int cell) {
        return geometry.volumes()[cell] * materials.porosity(cell);
    }

    /** Lists the faces that have an unknown cell of this rank. */
    Named network(double unit) {
        double[] volume = new double[unknown];
        share.ownCells()
                .filter(cell -> node[cell] < unknown)
                .forEach(cell -> volume[node[cell]] = fluidVolume(cell) / unit);
        MeshGeometry.Faces faces = geometry.faces();
        IntPredicate isListed = face -> isUnknown(faces.from()[face]) || isUnknown(faces.to()[face]);
        int[] from = new int
                [(int) IntStream.range(0, faces.from().length).filter(isListed).count() + fixed.size() - pinned];
        int[] to = new int[from.length];
        double[] tau = new double[from.length];
        int[] names = new int[from.length];
        int count = 0;
        for (int face = 0; face < faces.from().length; face++) {
            if (isListed.test(face)) {
                from[count] = Math.min(node[faces.from()[face]], node[faces.to()[face]]);
                to[count] = Math.max(node[faces.from()[face]], node[faces.to()[face]]);
                tau[count] = materials.transmissibility(faces, face) / unit;
                names[count] =
                        from[count] == node[faces.from()[face]] ? InnerFaces.forward(face) : InnerFaces.backward(face);
                count++;
            }
        }
        for (int k = pinned; k < fixed.size(); k++) {
            from[count] = node[fixed.get(k).cell()];
            to[count] = firstFixed() + k;
            names[count] = fixed.get(k).face();
            tau[count++] = fixed.get(k).transmissibility() / unit;
        }
        return new Named(new Network(volume, ghosts.count() + fixed.size(), from, to, tau), names);
    }

    private boolean isUnknown(int cell) {
        return node[cell] >= 0 && node[cell] < unknown;
    }

    /** Returns a value of each node that is a cell, and 0 for the others. */
    double[] byNode(IntToDoubleFunction ofCell) {
        double[] values = new double[firstFixed() + fixed.size()];
        for (int cell = 0; cell < node.length; cell++) {
            if (node[cell] >= 0) {
                values[node[cell]] = ofCell.applyAsDouble(cell);
            }
        }
        return values;
    }

    /** Returns the nodes' coordinates in units of a length, so that their products stay in range. */
    double[][] places(double length) {
        double[][] places = new double[geometry.centres().length][];
        for (int axis = 0; axis < places.length; axis++) {
            double[] centres = geometry.centres()[axis];
            places[axis] = byNode(cell -> centres[cell] / length);
            for (int k = 0; k < fixed.size(); k++) {
                Point point = fixed.get(k).point();
                places[axis][firstFixed() + k] = (axis == 0 ? point.x() : axis == 1 ? point.y() : point.z()) / length;
            }
        }
        return places;
    }
}
