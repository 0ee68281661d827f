package org.crossdiff.cli.casefile;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import org.crossdiff.cli.input.Axes;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.Contacts;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.mesh.MeshGeometry;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.UnstructuredMesh;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Region;

/** The faces that a boundary condition claims, and their area. */
public record BoundaryCover(String name, int faces, double area) {
    static final List<String> SIDES = List.of("left", "right", "bottom", "top", "back", "front");

    static List<BoundaryCover> of(List<Boundary> boundaries, Space space) {
        int[] faces = new int[boundaries.size()];
        double[] area = new double[boundaries.size()];
        for (Contact contact : Contacts.find(Share.whole(space.mesh()), space.map(), boundaries)) {
            faces[contact.boundary()]++;
            area[contact.boundary()] += contact.area();
        }
        List<BoundaryCover> covers = new ArrayList<>();
        for (int index = 0; index < faces.length; index++) {
            covers.add(new BoundaryCover(boundaries.get(index).name(), faces[index], area[index]));
        }
        return covers;
    }

    /** Describes the faces that a region picks off the side or group of the same name; empty if there are none. */
    static String strays(Boundary boundary, Share share) {
        return share.mesh instanceof Grid
                ? offSide(boundary, share)
                : offGroup(boundary, ((UnstructuredMesh) share.mesh).geometry().boundary());
    }

    public static String count(long faces) {
        return faces + (faces == 1 ? " face" : " faces");
    }

    private static String offSide(Boundary boundary, Share share) {
        int own = SIDES.indexOf(boundary.name());
        if (own < 0 || own >= 2 * share.mesh.dimension() || share.ranks.arePlanned()) {
            return "";
        }
        long[] held = new long[SIDES.size()];
        for (Contact contact : Contacts.find(share, MaterialMap.NONE, List.of(boundary))) {
            held[contact.side()]++;
        }
        long[] picked = share.ranks.sums(held);
        String place = (own % 2 == 0 ? "least " : "greatest ") + Axes.NAMES.get(own / 2);
        StringJoiner strays = new StringJoiner(", ", "", ", but " + boundary.name() + " is the side of " + place);
        for (int side = 0; side < picked.length; side++) {
            if (side != own && picked[side] > 0) {
                strays.add(count(picked[side]) + " on the " + SIDES.get(side));
            }
        }
        return strays.setEmptyValue("").toString();
    }

    private static String offGroup(Boundary boundary, MeshGeometry.BoundaryFaces faces) {
        int group = faces.names().indexOf(boundary.name());
        if (group < 0 && !faces.unusable().containsKey(boundary.name())) {
            return "";
        }
        BitSet own = new BitSet();
        for (int face : group < 0 ? new int[0] : faces.members()[group]) {
            own.set(face);
        }
        Region region = boundary.region().orElseThrow();
        double[] middle = new double[3];
        int strays = 0;
        for (int face = 0; face < faces.cell().length; face++) {
            for (int axis = 0; axis < faces.midpoints().length; axis++) {
                middle[axis] = faces.midpoints()[axis][face];
            }
            strays += !own.get(face) && region.contains(middle[0], middle[1], middle[2]) ? 1 : 0;
        }
        return strays == 0 ? "" : count(strays) + " outside the physical group \"" + boundary.name() + "\"";
    }
}
