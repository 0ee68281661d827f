package org.crossdiff.internal.flow;

import java.util.List;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.FaceTraits;
import org.crossdiff.internal.layout.InnerFaces;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.layout.Pores;
import org.crossdiff.internal.physics.NetFlow;
import org.crossdiff.internal.physics.PoreSeries;

/** The traits of faces in pores that vary, for either law with a pressure; see {@link Carrier}. */
final class PoreTraits implements FaceTraits {
    private static final double MOST_EVEN_CONTRAST = 4;

    private final InnerFaces faces;
    private final MaterialMap materials;
    private final List<Contact> contacts;
    private final double widest;
    private final NetFlow flow;
    private final Mobilities mobilities;

    /** Gives the mobility of some pores in a cell. */
    @FunctionalInterface
    interface Mobilities {
        double of(Pores pores, int cell);
    }

    private PoreTraits(
            InnerFaces faces,
            MaterialMap materials,
            List<Contact> contacts,
            double widest,
            NetFlow flow,
            Mobilities mobilities) {
        this.faces = faces;
        this.materials = materials;
        this.contacts = contacts;
        this.widest = widest;
        this.flow = flow;
        this.mobilities = mobilities;
    }

    static FaceTraits of(
            InnerFaces faces,
            MaterialMap materials,
            List<Contact> contacts,
            double widest,
            NetFlow flow,
            Mobilities mobilities) {
        return flow.carrier().traits() == 0
                ? FaceTraits.NONE
                : new PoreTraits(faces, materials, contacts, widest, flow, mobilities);
    }

    @Override
    public int count() {
        return flow.carrier().traits();
    }

    @Override
    public void read(int face, double transmissibility, double[] into) {
        if (face < 0) {
            Contact contact = contacts.get(-1 - face);
            Pores pores = materials.pores(contact.cell(), contact.axis());
            inSeries(half(pores, contact.cell(), 1), half(pores, contact.cell(), 0), into);
        } else {
            int inner = face / 2;
            double share = faces.resistanceShare(inner);
            inSeries(
                    half(faces.pores(inner, 0), faces.from(inner), share),
                    half(faces.pores(inner, 1), faces.to(inner), 1 - share),
                    into);
        }
    }

    @Override
    public double neutral() {
        return 1;
    }

    @Override
    public boolean isEven() {
        return flow.mobility().most() <= MOST_EVEN_CONTRAST * flow.mobility().least()
                && flow.walls().tightest() <= MOST_EVEN_CONTRAST;
    }

    /** Halfway between diffusion and the pressure, so that the jumps of both show. */
    @Override
    public double hindrance(int cell, int axis) {
        return Math.sqrt(flow.mobility().most() / mobilities.of(materials.pores(cell, axis), cell));
    }

    private void inSeries(PoreSeries.Half near, PoreSeries.Half far, double[] into) {
        if (flow.carrier().isCompressible()) {
            PoreSeries.traits(near, far, into);
        } else {
            into[0] = 1 / (near.share() / near.mobility() + far.share() / far.mobility());
        }
    }

    private PoreSeries.Half half(Pores pores, int cell, double share) {
        return new PoreSeries.Half(share, widest / pores.diameter(), mobilities.of(pores, cell));
    }
}
