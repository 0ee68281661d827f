package org.crossdiff.internal.lanes;

import static org.objectweb.asm.Opcodes.*;
import static org.objectweb.asm.Opcodes.GOTO;
import static org.objectweb.asm.Opcodes.PUTFIELD;

import java.lang.invoke.MethodHandles;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.crossdiff.internal.formula.Op;
import org.crossdiff.internal.formula.Step;
import org.crossdiff.internal.lanes.LaneCalls.Place;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Writes a {@link Shape} as a class. The loop is the same for vectors and for scalars, operation for operation, so both
 * give the same bits; subclasses say how a value is loaded, combined and stored.
 */
abstract class LoopWriter {
    static final String HOME = "org/crossdiff/internal/lanes/";

    private static final Type FLOAT_ROW = Type.getType("[F");
    private static final Type DOUBLE_ROW = Type.getType("[D");

    private static final int FRAME = 1;
    private static final int WIRING = 2;
    private static final int LANE = 3;
    private static final int END = 4;

    final Shape shape;
    final MethodVisitor code;

    /** The JVM's letter for the precision of the calculation. */
    final String element;

    private final String name;
    private final boolean onIntrinsics;
    private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    private final List<Object> locals = new ArrayList<>();
    private int nextLocal = END + 1;

    /** The variables of each port's offset, of each operand, and of each step. */
    private final int[] offsets;

    private final int[] operands;
    private final int[] values;

    /** A loop {@code onIntrinsics} notes each turn in its frame; see {@link Loop#runSurely}. */
    LoopWriter(Shape shape, String name, boolean onIntrinsics) {
        this.onIntrinsics = onIntrinsics;
        this.shape = shape;
        this.name = HOME + name + "_" + shape.name;
        element = shape.single ? "F" : "D";
        offsets = new int[shape.floatPorts.size()];
        operands = new int[shape.operandPorts.size()];
        values = new int[shape.steps.size()];
        writer.visit(V17, ACC_FINAL | ACC_SUPER, this.name, null, HOME + "Loop", null);
        MethodVisitor constructor = writer.visitMethod(0, "<init>", "()V", null, null);
        constructor.visitVarInsn(ALOAD, 0);
        constructor.visitMethodInsn(INVOKESPECIAL, HOME + "Loop", "<init>", "()V", false);
        for (String type : onIntrinsics ? IntrinsicCalls.CLASSES : List.<String>of()) {
            constructor.visitLdcInsn(Type.getObjectType(type));
            constructor.visitInsn(POP);
        }
        constructor.visitInsn(RETURN);
        constructor.visitMaxs(0, 0);
        code = writer.visitMethod(0, "run", "(L" + HOME + "Frame;[III)D", null, null);
        locals.addAll(List.of(this.name, HOME + "Frame", "[I", INTEGER, INTEGER));
    }

    abstract int lanes();

    /** Returns the type of a value. */
    abstract Type value();

    /** Returns the type of a reduction's running result. */
    abstract Type running();

    /** Pushes a value that has, in every lane, the number that {@code number} pushes. */
    abstract void broadcast(Runnable number);

    abstract void load(boolean floats, Place place);

    abstract void store(boolean floats, Place place, int step);

    /** Pushes the result of a step. */
    abstract void compute(Step step);

    /** These three push a reduction's start, its variable with a step taken in, and its variable as a double. */
    abstract void startReduction();

    abstract void reduce(int running, int step);

    abstract void endReduction(int running);

    /** Stores the variable of a reduction in an array of one vector. */
    abstract void saveReduction(int running, Place place);

    final Loop write() {
        returnIfEmpty();
        fetchOperands();
        boolean counted = lanes() == 1 || !Jit.IS_EAGER;
        int stride = fetchStride(counted);
        boolean skips = shape.manyRuns && !counted;
        int left = skips ? fetchRunAndGap() : 0;
        boolean reduces = shape.targets.contains(Shape.REDUCTION);
        int saved = reduces && onIntrinsics ? fetchRow(shape.single ? "largest" : "sum") : 0;
        int running = 0;
        if (reduces) {
            startReduction();
            running = keep(running());
        }
        Label head = new Label();
        mark(head, locals.toArray());
        // C2 would compile a copy of a first block that ends in the loop's test.
        Label body = new Label();
        code.visitJumpInsn(GOTO, body);
        mark(body, locals.toArray());
        writeSteps(running);
        code.visitVarInsn(ILOAD, LANE);
        code.visitVarInsn(ILOAD, stride);
        code.visitInsn(IADD);
        code.visitVarInsn(ISTORE, LANE);
        if (skips) {
            skipGap(left, stride);
        }
        if (saved > 0) {
            saveReduction(running, new Place(saved, head(shape.single)));
        }
        if (onIntrinsics) {
            code.visitVarInsn(ALOAD, FRAME);
            code.visitVarInsn(ILOAD, LANE);
            code.visitFieldInsn(PUTFIELD, HOME + "Frame", "reached", "I");
        }
        code.visitVarInsn(ILOAD, LANE);
        code.visitVarInsn(ILOAD, END);
        code.visitJumpInsn(IF_ICMPLT, head);
        if (reduces) {
            endReduction(running);
        } else {
            code.visitInsn(DCONST_0);
        }
        code.visitInsn(DRETURN);
        code.visitMaxs(0, 0);
        Loop loop = define();
        loop.shape = onIntrinsics ? shape : null;
        loop.stride = lanes();
        loop.skipsGaps = skips;
        return loop;
    }

    private static int head(boolean floats) {
        return floats ? Aligned.FLOAT_HEAD : Aligned.DOUBLE_HEAD;
    }

    private int fetchRow(String field) {
        Type row = shape.single ? FLOAT_ROW : DOUBLE_ROW;
        code.visitVarInsn(ALOAD, FRAME);
        code.visitFieldInsn(GETFIELD, HOME + "Frame", field, row.getDescriptor());
        return keepRow(row);
    }

    /** The length is asked for so that C2 knows that the row is there. */
    private int keepRow(Type row) {
        code.visitInsn(DUP);
        code.visitInsn(ARRAYLENGTH);
        code.visitInsn(POP);
        return keep(row);
    }

    private int fetchStride(boolean counted) {
        if (counted) {
            code.visitIntInsn(BIPUSH, lanes());
        } else {
            code.visitVarInsn(ALOAD, 0);
            code.visitFieldInsn(GETFIELD, HOME + "Loop", "stride", "I");
        }
        return keep(Type.INT_TYPE);
    }

    final Type scalar() {
        return shape.single ? Type.FLOAT_TYPE : Type.DOUBLE_TYPE;
    }

    final void push(int step) {
        code.visitVarInsn(value().getOpcode(ILOAD), values[step]);
    }

    final void pushNumber(double number) {
        if (shape.single) {
            code.visitLdcInsn((float) number);
        } else {
            code.visitLdcInsn(number);
        }
    }

    /** Moves the top of the stack into a new variable. */
    final int keep(Type type) {
        int local = nextLocal;
        code.visitVarInsn(type.getOpcode(ISTORE), local);
        nextLocal += type.getSize();
        locals.add(
                switch (type.getSort()) {
                    case Type.INT -> INTEGER;
                    case Type.FLOAT -> FLOAT;
                    case Type.DOUBLE -> DOUBLE;
                    default -> type.getInternalName();
                });
        return local;
    }

    /** A {@link Rehearsal} can then make calls that cost nothing, and do not count as short runs of the loop. */
    private void returnIfEmpty() {
        Label begin = new Label();
        code.visitVarInsn(ILOAD, LANE);
        code.visitVarInsn(ILOAD, END);
        code.visitJumpInsn(IF_ICMPLT, begin);
        code.visitInsn(DCONST_0);
        code.visitInsn(DRETURN);
        mark(begin, locals.toArray());
    }

    /** Every check is made here, once: one inside the loop would have C2 compile several copies of its body. */
    private void fetchOperands() {
        wire(offsets.length + operands.length - 1);
        code.visitInsn(POP);
        int table = table("offsets", "[I");
        for (int port = 0; port < offsets.length; port++) {
            wired(table, port, IALOAD);
            offsets[port] = keep(Type.INT_TYPE);
        }
        fetchRows(false);
        fetchRows(true);
        if (shape.operandPorts.contains(Shape.NUMBER)) {
            fetchNumbers(table("numbers", "[D"));
        }
    }

    private void fetchRows(boolean floats) {
        if (!shape.floatPorts.contains(floats)) {
            return;
        }
        int table = floats ? table("floats", "[[F") : table("doubles", "[[D");
        for (int operand = 0; operand < operands.length; operand++) {
            if (shape.operandPorts.get(operand) != Shape.NUMBER && holdsFloats(operand) == floats) {
                wired(table, offsets.length + operand, AALOAD);
                operands[operand] = keepRow(floats ? FLOAT_ROW : DOUBLE_ROW);
            }
        }
    }

    /** They are spread over the lanes inside the loop, so that no check has a vector to keep; C2 hoists that. */
    private void fetchNumbers(int table) {
        for (int operand = 0; operand < operands.length; operand++) {
            if (shape.operandPorts.get(operand) == Shape.NUMBER) {
                wired(table, offsets.length + operand, DALOAD);
                if (shape.single) {
                    code.visitInsn(D2F);
                }
                operands[operand] = keep(scalar());
            }
        }
    }

    /** Returns the variable of one of the frame's arrays. The next holds the mask for its indices. */
    private int table(String field, String type) {
        code.visitVarInsn(ALOAD, FRAME);
        code.visitFieldInsn(GETFIELD, HOME + "Frame", field, type);
        code.visitInsn(DUP);
        int table = keep(Type.getType(type));
        code.visitInsn(ARRAYLENGTH);
        code.visitInsn(ICONST_M1);
        code.visitInsn(IADD);
        keep(Type.INT_TYPE);
        return table;
    }

    /** Pushes the element of a table that the wiring names. */
    private void wired(int table, int wire, int load) {
        code.visitVarInsn(ALOAD, table);
        code.visitVarInsn(ILOAD, table + 1);
        wire(wire);
        code.visitInsn(IAND);
        code.visitInsn(load);
    }

    private void wire(int wire) {
        code.visitVarInsn(ALOAD, WIRING);
        code.visitIntInsn(SIPUSH, wire);
        code.visitInsn(IALOAD);
    }

    /** Returns the variable of the lanes left in a run. The next two hold a whole run's, and the gap's. */
    private int fetchRunAndGap() {
        int first = nextLocal;
        for (String field : List.of("run", "run", "gap")) {
            code.visitVarInsn(ALOAD, FRAME);
            code.visitFieldInsn(GETFIELD, HOME + "Frame", field, "I");
            keep(Type.INT_TYPE);
        }
        return first;
    }

    /** It takes no branch, which C2 would leave out if the rehearsal had not taken it. */
    private void skipGap(int left, int stride) {
        code.visitVarInsn(ILOAD, left);
        code.visitVarInsn(ILOAD, stride);
        code.visitInsn(ISUB);
        code.visitInsn(DUP);
        code.visitVarInsn(ISTORE, left);
        code.visitInsn(ICONST_1);
        code.visitInsn(ISUB);
        code.visitIntInsn(BIPUSH, Integer.SIZE - 1);
        code.visitInsn(ISHR);
        code.visitInsn(DUP);
        addMasked(left + 1, left);
        addMasked(left + 2, LANE);
    }

    /** Pops a mask, and adds those bits of one variable to another. */
    private void addMasked(int term, int sum) {
        code.visitVarInsn(ILOAD, term);
        code.visitInsn(IAND);
        code.visitVarInsn(ILOAD, sum);
        code.visitInsn(IADD);
        code.visitVarInsn(ISTORE, sum);
    }

    /** Variables are used again, since C2 copies all of them at every call. */
    private void writeSteps(int running) {
        int[] lastUse = shape.lastUses();
        Deque<Integer> free = new ArrayDeque<>();
        int store = 0;
        for (int index = 0; index < values.length; index++) {
            Step step = shape.steps.get(index);
            writeStep(step);
            for (int k = 0; k < step.op().operands; k++) {
                release(step.operand(k), index, lastUse, free);
            }
            if (free.isEmpty()) {
                values[index] = keep(value());
            } else {
                values[index] = free.pop();
                code.visitVarInsn(value().getOpcode(ISTORE), values[index]);
            }
            for (; store < shape.stored.size() && shape.storedAfter.get(store) == index; store++) {
                writeStore(shape.targets.get(store), shape.stored.get(store), running);
            }
        }
    }

    private void release(int step, int index, int[] lastUse, Deque<Integer> free) {
        if (lastUse[step] == index) {
            lastUse[step] = -1;
            free.push(values[step]);
        }
    }

    private void writeStep(Step step) {
        int operand = (int) step.constant();
        if (step.op() == Op.CONSTANT) {
            broadcast(() -> pushNumber(step.constant()));
        } else if (step.op() != Op.INPUT) {
            compute(step);
        } else if (shape.operandPorts.get(operand) == Shape.NUMBER) {
            broadcast(() -> code.visitVarInsn(scalar().getOpcode(ILOAD), operands[operand]));
        } else {
            load(holdsFloats(operand), place(operand));
        }
    }

    private void writeStore(int operand, int step, int running) {
        if (operand == Shape.REDUCTION) {
            reduce(running, step);
            code.visitVarInsn(running().getOpcode(ISTORE), running);
        } else {
            store(holdsFloats(operand), place(operand), step);
        }
    }

    private boolean holdsFloats(int operand) {
        return shape.floatPorts.get(shape.operandPorts.get(operand));
    }

    private Place place(int operand) {
        return new Place(operands[operand], head(holdsFloats(operand)), offsets[shape.operandPorts.get(operand)], LANE);
    }

    private void mark(Label label, Object[] variables) {
        code.visitLabel(label);
        code.visitFrame(F_NEW, variables.length, variables, 0, new Object[0]);
    }

    private Loop define() {
        try {
            return MethodHandles.lookup()
                    .defineHiddenClass(writer.toByteArray(), true)
                    .lookupClass()
                    .asSubclass(Loop.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException refused) {
            throw new LinkageError("cannot load the generated class " + name, refused);
        }
    }
}
