package org.crossdiff.internal.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.FaceTraits;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.layout.Point;
import org.crossdiff.internal.physics.Carrier;
import org.crossdiff.internal.physics.NetFlow;
import org.crossdiff.internal.problem.SpeciesOrder;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.Flow;
import org.crossdiff.model.Gas;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;
import org.crossdiff.model.Mixture;

/** A user's flow in the solver's terms. Making one allocates next to nothing. */
public record FlowPlan(NetFlow coefficients, FaceTraits traits, List<String> notices) {
    public static final FlowPlan NONE = new FlowPlan(NetFlow.NONE, FaceTraits.NONE, List.of());

    /** At a greater contrast, rounding in the pressure of the looser medium would swamp the fractions' corrections. */
    private static final double MOST_STEFAN_CONTRAST = 1e6;

    public static FlowPlan of(Flow flow, Mixture mixture, Mesh mesh, MaterialMap materials, List<Contact> contacts) {
        if (flow.model() == Flow.Model.GIVEN) {
            return new FlowPlan(
                    NetFlow.incompressible(new Carrier(Carrier.Kind.GIVEN, 1), new NetFlow.Mobility(1, 1), 1),
                    new GivenVelocity(flow, mesh, materials, contacts),
                    List.of());
        }
        PoreSurvey survey = PoreSurvey.of(mesh, materials);
        double leastPair = leastFriction(mixture);
        List<String> notices = new ArrayList<>();
        NetFlow coefficients = flow.model() == Flow.Model.STEFAN
                ? stefan(flow, survey, leastPair, notices)
                : dustyGas(flow, mixture, requireDiameters(survey, mesh, materials), leastPair);
        return new FlowPlan(
                coefficients,
                coefficients.carrier().traits() == 0
                        ? FaceTraits.NONE
                        : new PoreTraits(mesh, materials, contacts, survey, coefficients),
                notices);
    }

    private static NetFlow stefan(Flow flow, PoreSurvey survey, double leastPair, List<String> notices) {
        double contrast = survey.mostPermeability() / survey.leastPermeability();
        if (contrast > MOST_STEFAN_CONTRAST) {
            notices.add(String.format(
                    Locale.ROOT,
                    "the permeabilities, over porosity/tortuosity, span %.0e (free fluid has 1), so the greatest are lowered to %.0e times the least;"
                            + " the pressure hardly falls there either way, but flow divides among them as if they were alike",
                    contrast,
                    MOST_STEFAN_CONTRAST));
        }
        return NetFlow.incompressible(
                new Carrier(Carrier.Kind.STEFAN, PoreSurvey.differ(1, contrast) ? 1 : 0),
                new NetFlow.Mobility(1, Math.min(MOST_STEFAN_CONTRAST, contrast)),
                flow.viscosity().orElse(1) / (leastPair * survey.leastPermeability()));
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

    private static PoreSurvey requireDiameters(PoreSurvey survey, Mesh mesh, MaterialMap materials) {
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
        int cell = IntStream.range(0, mesh.cellCount())
                .filter(each -> materials.isFluid(each)
                        && Double.isInfinite(materials.pores(each, 0).diameter()))
                .findFirst()
                .orElse(0);
        throw new InvalidInputException(
                "flow.model",
                "the dusty gas needs pores everywhere, but the cell at "
                        + Point.centre(mesh, cell).describe(mesh.dimension())
                        + " holds free fluid; put it in a material with a pore_diameter, which for a channel is its width");
    }

    private static double leastFriction(Mixture mixture) {
        int count = mixture.species().size();
        return IntStream.range(0, count * count)
                .filter(pair -> pair / count != pair % count)
                .mapToDouble(pair -> mixture.friction(pair / count, pair % count))
                .min()
                .orElseThrow();
    }
}
