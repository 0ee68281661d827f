package org.crossdiff.internal.parallel;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Timer;
import java.util.TimerTask;

/**
 * Makes one rank's exception that of all. The rank that has it sends it in place of its part in whatever the others
 * gather next, so a fault costs no message of its own.
 */
final class SharedFaults {
    private static final byte SOUND = 0;
    private static final byte FAULTY = 1;

    /** Ranks that have not heard of a fault by then may be waiting for a parcel instead. */
    private static final long PATIENCE_MILLIS = 30_000;

    private static final String READABLE = "org.crossdiff.**;java.lang.*;java.io.*;java.nio.file.*;java.util.*;!*";

    private final Mailbox mailbox;

    /** Whether all ranks are on their way out with the same fault. */
    private boolean agreed;

    SharedFaults(Mailbox mailbox) {
        this.mailbox = mailbox;
    }

    /** Throws the fault of the first rank that has one. */
    byte[][] allGather(byte[] own) {
        return allGather(own, SOUND);
    }

    void begin() {
        agreed = false;
    }

    /** Throws the fault of the first rank that has one, unless that has been done. */
    void agreeOn(Throwable fault) {
        if (!isDeliberate(fault)) {
            mailbox.transport.abort(fault);
            return;
        }
        if (agreed) {
            return;
        }
        Timer watchdog = new Timer("crossdiff-watchdog", true);
        watchdog.schedule(
                new TimerTask() {
                    @Override
                    public void run() {
                        mailbox.transport.abort(fault);
                    }
                },
                PATIENCE_MILLIS);
        try {
            allGather(encode(fault), FAULTY);
        } finally {
            watchdog.cancel();
        }
    }

    /** Others can come from anywhere, so the other ranks are unlikely to be gathering. */
    private static boolean isDeliberate(Throwable fault) {
        return fault instanceof IOException
                || fault instanceof UncheckedIOException
                || fault.getClass().getPackageName().startsWith("org.crossdiff.");
    }

    private byte[][] allGather(byte[] own, byte mark) {
        byte[] marked = Arrays.copyOf(own, own.length + 1);
        marked[own.length] = mark;
        byte[][] all = mailbox.allGather(marked);
        agreed = false;
        for (int rank = 0; rank < all.length; rank++) {
            byte[] bytes = all[rank];
            if (bytes[bytes.length - 1] == FAULTY) {
                Exception fault = decode(bytes);
                agreed = true;
                throw SharedFaults.<RuntimeException>unchecked(fault);
            }
            all[rank] = Arrays.copyOf(bytes, bytes.length - 1);
        }
        return all;
    }

    /** Only a section that may throw a checked exception on one rank can meet it on another. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    private static <E extends Exception> E unchecked(Exception fault) throws E {
        throw (E) fault;
    }

    private static byte[] encode(Throwable fault) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(fault);
        } catch (IOException unsendable) {
            return encode(new IllegalStateException(fault.toString()));
        }
        return bytes.toByteArray();
    }

    private static Exception decode(byte[] bytes) {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            in.setObjectInputFilter(ObjectInputFilter.Config.createFilter(READABLE));
            return (Exception) in.readObject();
        } catch (IOException | ClassNotFoundException unreadable) {
            return new IllegalStateException("another rank has failed", unreadable);
        }
    }
}
