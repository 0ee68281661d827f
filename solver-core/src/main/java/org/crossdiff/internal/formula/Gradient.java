package org.crossdiff.internal.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The derivatives of one expression, by reverse accumulation. They are expressions, traced as they are asked for. */
public final class Gradient {
    private final Expr zero;
    private final Map<Integer, Node> nodes = new HashMap<>();

    private static final class Node {
        final Expr value;
        final List<Use> uses = new ArrayList<>();

        @Nullable
        Expr adjoint;

        /** Whether it may lie on a branch that is not taken, where its slopes need not be finite. */
        boolean optional;

        Node(Expr value) {
            this.value = value;
        }
    }

    /** A place where a value is an operand; or where it has a given slope. */
    private record Use(Node user, int operand, @Nullable Expr slope) {}

    public Gradient(Expr result) {
        zero = result.constant(0);
        Node top = new Node(result);
        top.adjoint = result.constant(1);
        nodes.put(result.number(), top);
        Deque<Node> open = new ArrayDeque<>(List.of(top));
        while (!open.isEmpty()) {
            Node user = open.remove();
            if (user.value.op() == Op.HELD) {
                for (Slope slope : result.trace().givenSlopes(user.value.number())) {
                    node(slope.by(), open).uses.add(new Use(user, 0, slope.value()));
                }
            } else {
                for (int k = 0; k < user.value.op().operands; k++) {
                    node(user.value.operand(k), open).uses.add(new Use(user, k, null));
                }
            }
        }
    }

    /** Returns the derivative by an input, or by a held value. Any other may have been fused away. */
    public Expr by(Expr variable) {
        if (variable.op() != Op.INPUT && variable.op() != Op.HELD) {
            throw new IllegalArgumentException("hold a value before taking a derivative by it");
        }
        Node wanted = nodes.get(variable.number());
        if (wanted == null) {
            return zero;
        }
        // No recursion, as a user's formula may be a chain of thousands of steps.
        Deque<Node> waiting = new ArrayDeque<>(List.of(wanted));
        while (wanted.adjoint == null) {
            Node node = waiting.element();
            int depth = waiting.size();
            for (Use use : node.uses) {
                if (use.user.adjoint == null) {
                    waiting.push(use.user);
                }
            }
            if (waiting.size() == depth) {
                waiting.pop();
                node.adjoint = node.adjoint == null ? gather(node) : node.adjoint;
            }
        }
        return wanted.adjoint;
    }

    private Node node(Expr value, Deque<Node> open) {
        Node node = nodes.get(value.number());
        if (node == null) {
            node = new Node(value);
            nodes.put(value.number(), node);
            open.add(node);
        }
        return node;
    }

    /** Terms with a factor that is the same in all lanes come first, so that the sums of all species look alike. */
    private Expr gather(Node node) {
        Expr sum = zero;
        List<Expr> others = new ArrayList<>();
        for (Use use : node.uses) {
            Expr adjoint = use.user.adjoint == null ? zero : use.user.adjoint;
            Expr slope = use.slope == null ? Slopes.of(use.user.value, use.operand) : use.slope;
            Expr term = adjoint.times(slope);
            if (use.user.optional && slope.varies()) {
                term = adjoint.apply(Op.ABS).ifPositive(term, adjoint);
            }
            Op op = use.user.value.op();
            node.optional |= use.user.optional || op == Op.IF || op == Op.SELECT;
            if (slope.varies()) {
                others.add(term);
            } else {
                sum = sum.plus(term);
            }
        }
        for (Expr term : others) {
            sum = sum.plus(term);
        }
        return sum;
    }
}
