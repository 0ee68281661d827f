package org.crossdiff.internal.flow;

import static org.crossdiff.internal.lanes.Aligned.BLOCK;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.crossdiff.internal.assembly.CellTerms;
import org.crossdiff.internal.assembly.Domain;
import org.crossdiff.internal.assembly.FaceTerms;
import org.crossdiff.internal.assembly.Interior;
import org.crossdiff.internal.assembly.TermSizes;
import org.crossdiff.internal.assembly.Terms;
import org.crossdiff.internal.assembly.Wanted;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.lanes.Kernels;
import org.crossdiff.internal.layout.Contact;
import org.crossdiff.internal.layout.Layout;
import org.crossdiff.internal.layout.Parts;
import org.crossdiff.internal.linear.BlockForm;
import org.crossdiff.internal.linear.CorrectionSolver;
import org.crossdiff.internal.linear.Storage;
import org.crossdiff.internal.parallel.Routes;
import org.crossdiff.internal.parallel.Workers;

/** Poisson's equation on a mesh, with the value 0 at its outflows and walls elsewhere. */
final class Potential {
    private final Domain domain;
    private final Layout layout;
    private final CorrectionSolver solver;
    private final float[][] rightSide;
    private final float[][] solution;
    private final Routes toGhosts;

    Potential(Interior interior, List<Contact> contacts, Kernels kernels, Workers workers) {
        Map<Integer, Contact.Claim> claims = new HashMap<>();
        List<Contact> outflows = contacts.stream()
                .filter(contact -> contact.kind() == Contact.Kind.OUTFLOW)
                .map(contact -> new Contact(
                        claims.computeIfAbsent(
                                contact.boundary(),
                                index -> new Contact.Claim(interior.mesh(), index, Contact.Kind.FIXED, true, false)),
                        contact.index(),
                        contact.cell(),
                        contact.side(),
                        contact.area(),
                        contact.transmissibility()))
                .toList();
        domain = Domain.of(interior, outflows, kernels, workers);
        layout = domain.layout();
        Terms terms = new Laplacian(1 / domain.coupling());
        Domain.Assembly assembly = domain.assembly(terms.sizes());
        solver = assembly.usualSolver(kernels, workers);
        assembly.assemble(terms, Aligned.doubles(0, 0), Wanted.JACOBIAN);
        solver.prepare(Double.POSITIVE_INFINITY);
        rightSide = assembly.rightSide();
        solution = Aligned.floats(1, layout.length);
        toGhosts = interior.share().routesToGhosts();
    }

    /** Returns, by own cell or ghost, roughly the potential whose flows out of the cells are these. */
    IntToDoubleFunction solve(double[] outflow, double reduction) {
        double[] byPosition = Aligned.doubles(layout.length);
        for (int index = 0; index < layout.positions.length; index++) {
            Aligned.set(byPosition, layout.positions[index], outflow[layout.owned.stored(index)]);
        }
        // No potential removes what rounding leaves of a closed part's sum.
        double[] solvable = domain.parts().centred(byPosition, position -> 1);
        double largest = Math.max(
                Double.MIN_NORMAL,
                layout.ranks.max(Arrays.stream(solvable).map(Math::abs).max().orElseThrow()));
        for (int position : layout.positions) {
            Aligned.set(rightSide[0], position, (float) (Aligned.get(solvable, position) / largest));
        }
        double estimate = solver.estimate(rightSide, 0);
        boolean solved = solver.solve(rightSide, solution, new CorrectionSolver.Target(reduction * estimate, false))
                .converged();
        double unit = solved ? largest / (domain.coupling() * layout.unitVolume) : Double.NaN;
        double[][] byCell = new double[1][outflow.length];
        for (int index = 0; index < layout.positions.length; index++) {
            byCell[0][layout.owned.stored(index)] = unit * Aligned.get(solution[0], layout.positions[index]);
        }
        toGhosts.copy(byCell, byCell, 0);
        return cell -> byCell[0][cell];
    }

    /** Returns the parts, of which those with an outflow are open. */
    Parts parts() {
        return domain.parts();
    }

    /** Only its Jacobian is of use. */
    private record Laplacian(double factor) implements Terms, CellTerms {
        @Override
        public TermSizes sizes() {
            return new TermSizes(0, 1, new BlockForm(1, false, false, true));
        }

        @Override
        public Storage storage() {
            return Storage.of(0);
        }

        @Override
        public FaceTerms faces(int worker) {
            return new Weights(factor);
        }

        @Override
        public CellTerms cells(int worker) {
            return this;
        }

        @Override
        public void finish(double[][] u, int at, double[][] outflow, float[][] rightSide, int count) {
            // The right side is written by cell.
        }

        @Override
        public void derivatives(float[][] local) {
            // There are no local blocks.
        }
    }

    private static final class Weights implements FaceTerms {
        private final double factor;
        private final float[] block = Aligned.floats(BLOCK);
        private double[] tau = new double[0];
        private int tauAt;
        private double tauFactor;
        private int count;

        Weights(double factor) {
            this.factor = factor;
        }

        @Override
        public FaceTerms withoutDerivatives() {
            return this;
        }

        @Override
        public FaceTerms from(double[][] u, int at) {
            return this;
        }

        @Override
        public FaceTerms to(double[][] u, int at) {
            return this;
        }

        @Override
        public FaceTerms across(double[] tau, int at, double factor) {
            this.tau = tau;
            tauAt = at;
            tauFactor = factor;
            return this;
        }

        @Override
        public FaceTerms traits(double[][] rows, int at) {
            return this;
        }

        @Override
        public void flow(double[][] out, int at, int count) {
            this.count = count;
        }

        @Override
        public void derivatives(float[][] byFrom, int fromAt, float[][] byTo, int toAt) {
            for (int lane = 0; lane < count; lane++) {
                Aligned.set(block, lane, (float) (factor * tauFactor * Aligned.get(tau, tauAt + lane)));
            }
            Aligned.copy(byFrom[0], fromAt, block, 0, count);
            Aligned.copy(byTo[0], toAt, block, 0, count);
        }

        @Override
        public void addDissipation(double[] tau, int at) {
            // None is asked for.
        }

        @Override
        public double takeDissipation() {
            return 0;
        }
    }
}
