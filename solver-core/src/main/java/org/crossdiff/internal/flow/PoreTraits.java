package org.crossdiff.internal.flow;

import java.util.List;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.FaceTraits;
import org.crossdiff.internal.layout.InnerFaces;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.layout.Pores;
import org.crossdiff.internal.physics.NetFlow;
import org.crossdiff.internal.physics.PoreSeries;
import org.crossdiff.mesh.Mesh;

/** The traits of faces in pores that vary, for either law with a pressure; see {@link Carrier}. */
final class PoreTraits implements FaceTraits {
    private static final double MOST_EVEN_CONTRAST = 4;

    private final InnerFaces faces;
    private final MaterialMap materials;
    private final List<Contact> contacts;
    private final PoreSurvey survey;
    private final NetFlow flow;

    PoreTraits(Mesh mesh, MaterialMap materials, List<Contact> contacts, PoreSurvey survey, NetFlow flow) {
        faces = InnerFaces.of(mesh, materials);
        this.materials = materials;
        this.contacts = contacts;
        this.survey = survey;
        this.flow = flow;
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
            inSeries(pores, pores, 1, into);
        } else {
            inSeries(faces.pores(face / 2, 0), faces.pores(face / 2, 1), faces.resistanceShare(face / 2), into);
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
        return Math.sqrt(flow.mobility().most() / mobility(materials.pores(cell, axis)));
    }

    private void inSeries(Pores near, Pores far, double share, double[] into) {
        if (flow.carrier().isCompressible()) {
            PoreSeries.traits(half(near, share), half(far, 1 - share), into);
        } else {
            into[0] = 1 / (share / mobility(near) + (1 - share) / mobility(far));
        }
    }

    private PoreSeries.Half half(Pores pores, double share) {
        return new PoreSeries.Half(share, survey.widest() / pores.diameter(), mobility(pores));
    }

    private double mobility(Pores pores) {
        return Math.min(
                flow.mobility().most(), flow.mobility().least() * pores.permeability() / survey.leastPermeability());
    }
}
