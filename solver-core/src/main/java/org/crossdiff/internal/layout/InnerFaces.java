package org.crossdiff.internal.layout;

import java.util.function.ToDoubleFunction;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;

/** The faces between a mesh's cells, in the mesh's own numbers and units. */
public interface InnerFaces {
    /** How far those points lie from the middle, over the width. */
    double GAUSS = 0.5 / Math.sqrt(3);

    static InnerFaces of(Share share, MaterialMap materials) {
        return share.mesh instanceof Grid ? new GridFaces(share, materials) : new PolygonFaces(share, materials);
    }

    /** Names a face for {@link FaceTraits}, as it is crossed from its first cell to its second. */
    static int forward(int face) {
        return 2 * face;
    }

    static int backward(int face) {
        return 2 * face + 1;
    }

    int count();

    /** Returns the first cell; or -1 if this number joins no two fluid cells, or none of this rank's, and the other methods do not apply. */
    int from(int face);

    int to(int face);

    double area(int face);

    double transmissibility(int face);

    /** Returns the first cell's share of the resistance. */
    double resistanceShare(int face);

    /** Returns the first cell's share of the distance between the centres. */
    double distanceShare(int face);

    /** Returns how far the unit normal, from the first cell to the second, goes along an axis. */
    double normal(int face, int axis);

    /** Returns a function's mean over the face, by Gauss's rule with two points in each direction. */
    double mean(int face, ToDoubleFunction<Point> function);

    /** Returns the pores on the way to the first cell (0) or to the second (1). */
    Pores pores(int face, int side);
}
