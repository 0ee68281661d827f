package org.crossdiff.internal.flow;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.crossdiff.internal.average.Caveats;
import org.crossdiff.internal.average.Course;
import org.crossdiff.internal.average.Interval;
import org.crossdiff.internal.average.Means;
import org.crossdiff.internal.average.Places;
import org.crossdiff.internal.average.StepMeans;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.FaceTraits;
import org.crossdiff.internal.layout.InnerFaces;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.layout.Point;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Field;
import org.crossdiff.model.Flow;
import org.crossdiff.model.InvalidInputException;
import org.jspecify.annotations.Nullable;

/** A user's velocity as flows through the faces. Walls and the surfaces of solids pass nothing, and no cell gains any. */
public final class GivenVelocity implements FaceTraits {
    /** A normal velocity this small beside the greatest is what rounding leaves of zero, as in sin(pi). */
    private static final double ROUND_OFF = 1e-14;

    /** A change that is smaller is not worth a note. */
    private static final double NOTABLE_CHANGE = 1e-9;

    private final Flow flow;
    private final Share share;
    private final Mesh mesh;
    private final MaterialMap materials;
    private final List<Contact> contacts;
    private @Nullable Sampler sampler;
    private double time = Double.NaN;
    private double change;
    private boolean jumped;

    GivenVelocity(Flow flow, Share share, MaterialMap materials, List<Contact> contacts) {
        this.flow = flow;
        this.share = share;
        mesh = share.mesh;
        this.materials = materials;
        this.contacts = contacts;
    }

    /** Takes the velocity at time 0. Nothing else may be asked before. */
    public void start(List<Boundary> boundaries, Kernels kernels, Workers workers, Caveats caveats) {
        sampler = new Sampler(boundaries, kernels, workers, caveats);
        time = Double.NaN;
        change = 0;
        moveTo(0);
    }

    /** Returns those of the components, in the cells. */
    public List<Course> courses() {
        return requireNonNull(sampler).courses;
    }

    public boolean variesInTime() {
        return flow.velocity().stream().anyMatch(Field::variesInTime);
    }

    /** Takes the velocity at an instant, and returns whether that is news. */
    public boolean moveTo(double instant) {
        if (instant == time || (!variesInTime() && !Double.isNaN(time))) {
            return false;
        }
        time = Double.NaN;
        change = Math.max(change, requireNonNull(sampler).sample(instant));
        time = instant;
        return true;
    }

    public double outwardVelocity(Contact contact) {
        return requireNonNull(sampler).volumes.outer[contact.index()] / contact.area();
    }

    /** Returns the most that projection has changed the velocity so far, over its size, in the root mean square. */
    public double change() {
        return change;
    }

    public void noteJump() {
        jumped = true;
    }

    public List<String> notices() {
        List<String> notices = new ArrayList<>();
        if (change >= NOTABLE_CHANGE) {
            notices.add(String.format(
                    Locale.ROOT,
                    "flow: projecting the velocity to be free of divergence, and to pass no wall, changed it by %.2g %% in the root mean square",
                    100 * change));
        }
        if (jumped) {
            notices.add(
                    "flow.velocity has a jump or a kink within a step, which takes only the value at its end; let steps end there, as those of time.tolerance do");
        }
        return notices;
    }

    @Override
    public int count() {
        return 1;
    }

    @Override
    public void read(int face, double transmissibility, double[] into) {
        FaceVolumes volumes = requireNonNull(sampler).volumes;
        into[0] = (face < 0
                        ? volumes.outer[-1 - face]
                        : face % 2 == 0 ? volumes.inner[face / 2] : -volumes.inner[face / 2])
                / transmissibility;
    }

    private final class Sampler {
        private final FaceVolumes volumes;
        private final DivergenceRemoval removal;
        private final double[][] byCell = flow.cellVelocity();
        private final List<Contact> passing;
        private final List<Course> courses = new ArrayList<>();
        /** By axis, over the faces that pass the velocity. Exact means let an inflow and an outflow cancel on any mesh. */
        private final List<StepMeans> means = new ArrayList<>();

        Sampler(List<Boundary> boundaries, Kernels kernels, Workers workers, Caveats caveats) {
            volumes = new FaceVolumes(share, materials, contacts, workers);
            removal = new DivergenceRemoval(volumes, materials, kernels, workers);
            passing = contacts.stream()
                    .filter(contact ->
                            boundaries.get(contact.boundary()).solid().isEmpty())
                    .toList();
            Places faces = share.ranks.all(passing.isEmpty())
                    ? null
                    : Places.faces(
                            mesh,
                            passing.stream().mapToInt(Contact::cell).toArray(),
                            passing.stream().mapToInt(Contact::side).toArray(),
                            workers);
            for (Field component : flow.velocity()) {
                if (component.variesInTime()) {
                    courses.add(new Course(component, Places.cells(share, workers)));
                }
                if (faces != null) {
                    means.add(new StepMeans(new Course(component, faces), caveats.about("flow.velocity")));
                }
            }
        }

        /** Returns what the projection changed. */
        double sample(double instant) {
            share.ranks.doTogether(() -> read(instant));
            double changed = removal.project(instant);
            if (!variesInTime()) {
                removal.release();
            }
            return changed;
        }

        private void read(double instant) {
            volumes.forEachFace(face -> volumes.inner[face] = volumes.faces.area(face) * across(face, instant));
            Arrays.fill(volumes.outer, 0);
            List<Means> onFaces =
                    means.stream().map(each -> each.over(Interval.of(instant))).toList();
            double typical = volumes.typical();
            for (int place = 0; place < passing.size(); place++) {
                Contact contact = passing.get(place);
                double outward = 0;
                for (int axis = 0; axis < mesh.dimension(); axis++) {
                    double normal = contact.normal(axis);
                    outward += normal == 0
                            ? 0
                            : normal
                                    * (byCell.length > 0
                                            ? byCell[axis][(int) share.number(contact.cell())]
                                            : onFaces.get(axis).get(place));
                }
                double volume = contact.area() * finite(outward, contact.point(), instant);
                volumes.outer[contact.index()] = Math.abs(volume) > ROUND_OFF * typical ? volume : 0;
            }
        }

        private double across(int face, double instant) {
            InnerFaces faces = volumes.faces;
            return faces.mean(face, point -> {
                double velocity = 0;
                for (int axis = 0; axis < mesh.dimension(); axis++) {
                    double normal = faces.normal(face, axis);
                    if (normal != 0) {
                        velocity += normal
                                * (byCell.length > 0
                                        ? between(byCell[axis], face)
                                        : point.value(flow.velocity().get(axis), instant));
                    }
                }
                return finite(velocity, point, instant);
            });
        }

        private double between(double[] values, int face) {
            double near = volumes.faces.distanceShare(face);
            return (1 - near) * values[(int) share.number(volumes.from[face])]
                    + near * values[(int) share.number(volumes.faces.to(face))];
        }

        private double finite(double velocity, Point point, double instant) {
            if (!Double.isFinite(velocity)) {
                throw new InvalidInputException(
                        "flow.velocity",
                        "the velocity is " + velocity + " at " + point.describe(mesh.dimension()) + ", t = " + instant
                                + "; keep it finite");
            }
            return velocity;
        }
    }
}
