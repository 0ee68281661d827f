package org.crossdiff.internal.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.FaceTraits;
import org.crossdiff.internal.layout.InnerFaces;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.layout.Point;
import org.crossdiff.internal.physics.Carrier;
import org.crossdiff.internal.physics.NetFlow;
import org.crossdiff.internal.problem.FrictionRange;
import org.crossdiff.internal.problem.SpeciesOrder;
import org.crossdiff.internal.share.Share;
import org.crossdiff.model.Boundary;
import org.crossdiff.model.Flow;
import org.crossdiff.model.Gas;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;
import org.crossdiff.model.Mixture;

/** A user's flow in the solver's terms. Making one allocates next to nothing. */
public record FlowPlan(NetFlow coefficients, FaceTraits traits, List<String> notices) {
    public static final FlowPlan NONE = new FlowPlan(NetFlow.NONE, FaceTraits.NONE, List.of());

    public static FlowPlan of(
            Flow flow,
            Mixture mixture,
            Share share,
            MaterialMap materials,
            List<Contact> contacts,
            List<Boundary> boundaries) {
        if (flow.model() == Flow.Model.GIVEN) {
            return new FlowPlan(
                    NetFlow.incompressible(new Carrier(Carrier.Kind.GIVEN, 1), new NetFlow.Mobility(1, 1), 1),
                    new GivenVelocity(flow, share, materials, contacts),
                    List.of());
        }
        PoreSurvey survey = PoreSurvey.of(share, materials);
        double leastPair = FrictionRange.of(mixture).least();
        if (flow.model() == Flow.Model.DUSTY_GAS) {
            NetFlow gas = dustyGas(flow, mixture, requireDiameters(survey, share, materials), leastPair);
            PoreTraits.Mobilities mobilities =
                    (pores, cell) -> gas.mobility().least() * pores.permeability() / survey.leastPermeability();
            return new FlowPlan(
                    gas,
                    PoreTraits.of(
                            InnerFaces.of(share, materials), materials, contacts, survey.widest(), gas, mobilities),
                    List.of());
        }
        PermeabilityCaps caps = new PermeabilityCaps(survey, share, materials, contacts, boundaries);
        NetFlow stefan = NetFlow.incompressible(
                new Carrier(Carrier.Kind.STEFAN, PoreSurvey.differ(1, caps.contrast()) ? 1 : 0),
                new NetFlow.Mobility(1, caps.contrast()),
                flow.viscosity().orElse(1) / (leastPair * survey.leastPermeability()));
        return new FlowPlan(
                stefan,
                PoreTraits.of(
                        InnerFaces.of(share, materials), materials, contacts, survey.widest(), stefan, caps::relative),
                stefanNotices(flow, caps, share, materials));
    }

    private static List<String> stefanNotices(Flow flow, PermeabilityCaps caps, Share share, MaterialMap materials) {
        List<String> notices = new ArrayList<>();
        Optional<String> capped = firstPlace(IntStream.of(caps.someCapped()).filter(cell -> cell >= 0), share);
        if (capped.isPresent()) {
            notices.add(
                    "flow: the medium at "
                            + capped.get()
                            + " lies behind one that is over a million times tighter (free fluid has a permeability of 1),"
                            + " so its permeability is lowered to that ratio; the pressure in it is all but level either way, but flow divides among such media as if they were alike");
        }
        for (Material material : flow.viscosity().isPresent() ? materials.materials : List.<Material>of()) {
            if (!material.isSolid()
                    && material.permeability().isEmpty()
                    && material.poreDiameter().isEmpty()) {
                notices.add(
                        "material." + material.name()
                                + " has no permeability or pore_diameter, so its permeability is porosity/tortuosity, and the pressure in it is no real one");
            }
        }
        return notices;
    }

    private static NetFlow dustyGas(Flow flow, Mixture mixture, PoreSurvey survey, double leastPair) {
        flow.molarMasses().keySet().forEach(name -> SpeciesOrder.require(mixture, name, "gas." + name));
        double molarEnergy = flow.pressure() / Gas.concentration(flow.temperature(), flow.pressure());
        double[] walls = mixture.species().stream()
                .mapToDouble(name -> NetFlow.wallFriction(survey.widest(), molarMass(flow, name), molarEnergy))
                .toArray();
        DoubleSummaryStatistics range = Arrays.stream(walls).summaryStatistics();
        double perPermeability = (leastPair + range.getMin())
                * flow.pressure()
                / flow.viscosity().orElseThrow();
        boolean varies = PoreSurvey.differ(survey.narrowest(), survey.widest())
                || PoreSurvey.differ(survey.leastPermeability(), survey.mostPermeability());
        return new NetFlow(
                new Carrier(Carrier.Kind.DUSTY, varies ? Carrier.PORE_TRAITS : 0),
                new NetFlow.Mobility(
                        perPermeability * survey.leastPermeability(), perPermeability * survey.mostPermeability()),
                new NetFlow.Walls(walls, survey.widest() / survey.narrowest(), range.getMin(), range.getMax()),
                new NetFlow.Gauge(flow.pressure(), flow.pressure()));
    }

    private static double molarMass(Flow flow, String name) {
        Double given = flow.molarMasses().get(name);
        try {
            return given == null ? Gas.named(name).molarMass() : given;
        } catch (InvalidInputException unknown) {
            throw new InvalidInputException(
                    "gas." + name,
                    "the dusty gas needs the molar mass of \"" + name + "\", which is no known gas; give it in kg/mol");
        }
    }

    private static PoreSurvey requireDiameters(PoreSurvey survey, Share share, MaterialMap materials) {
        if (Double.isFinite(survey.widest())) {
            return survey;
        }
        for (int index = 0; index < materials.materials.size(); index++) {
            Material material = materials.materials.get(index);
            if (!material.isSolid() && material.poreDiameter().isEmpty() && materials.isUsed(index)) {
                throw new InvalidInputException(
                        "material." + material.name(), "the dusty gas needs the size of the pores; give pore_diameter");
            }
        }
        IntStream free = share.ownCells()
                .filter(cell -> materials.isFluid(cell)
                        && Double.isInfinite(materials.pores(cell, 0).diameter()));
        throw new InvalidInputException(
                "flow.model",
                "the dusty gas needs pores everywhere, but the cell at "
                        + firstPlace(free, share).orElse("the edge of a material")
                        + " holds free fluid; put it in a material with a pore_diameter, which for a channel is its width");
    }

    /** Describes the first of the cells that the ranks list. */
    private static Optional<String> firstPlace(IntStream cells, Share share) {
        return share.ranks.first(
                cells.mapToObj(cell -> Point.centre(share.mesh, cell).describe(share.mesh.dimension()))
                        .findFirst());
    }
}
