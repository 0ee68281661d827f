package org.crossdiff.internal.forcing;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.crossdiff.internal.average.Course;
import org.crossdiff.internal.average.FaceDetail;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.average.Means;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.Layout;

/** One boundary's fractions as means over the faces of each of its nodes, for where a point cannot stand for them. */
final class FaceFractions {
    private final List<Contact> faces = new ArrayList<>();

    /** Where each node's faces start, and the last one's end. */
    private final int[] start;

    private final BoundaryValues values;
    private final List<FaceDetail> details;

    FaceFractions(List<Layout.FixedNode> nodes, Function<List<Contact>, BoundaryValues> valuesOn) {
        start = new int[nodes.size() + 1];
        for (int node = 0; node < nodes.size(); node++) {
            faces.addAll(nodes.get(node).faces());
            start[node + 1] = faces.size();
        }
        values = valuesOn.apply(faces);
        details = values.courses().stream().map(FaceDetail::new).toList();
    }

    /** Returns the nodes whose faces may hold a jump or a narrow peak at some time of a span. */
    BitSet suspects(Interval span) {
        BitSet marked = new BitSet();
        for (FaceDetail detail : details) {
            detail.mark(span, marked);
        }
        BitSet nodes = new BitSet();
        if (marked.isEmpty()) {
            return nodes;
        }
        for (int node = 0; node < start.length - 1; node++) {
            int next = marked.nextSetBit(start[node]);
            nodes.set(node, next >= 0 && next < start[node + 1]);
        }
        return nodes;
    }

    List<Course> courses() {
        return values.courses();
    }

    Means[] means(Interval span) {
        return values.means(span);
    }

    /** Returns whether a node's faces do hold one at an instant, of which these are the means. */
    boolean holdsDetail(Means[] means, int node, double time) {
        for (int k = 0; k < means.length; k++) {
            for (int face = start[node]; face < start[node + 1]; face++) {
                if (details.get(k).escapes(face, time, means[k].get(face))) {
                    return true;
                }
            }
        }
        return false;
    }

    double mean(Means means, int node) {
        double first = means.get(start[node]);
        double offset = 0;
        double area = 0;
        for (int face = start[node]; face < start[node + 1]; face++) {
            offset += faces.get(face).area() * (means.get(face) - first);
            area += faces.get(face).area();
        }
        return first + offset / area;
    }

    /** Returns all of a node's fractions. */
    double[] read(Means[] means, int node, Interval span) {
        return values.read(k -> mean(means[k], node), faces.get(start[node]).point(), span, 0);
    }
}
