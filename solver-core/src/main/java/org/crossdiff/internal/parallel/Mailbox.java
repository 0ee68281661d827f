package org.crossdiff.internal.parallel;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;

/** One rank's use of its {@link Transport}: the buffers for parcels, and the count of its traffic. */
final class Mailbox {
    final Transport transport;
    private ByteBuffer outbox = ByteBuffer.allocateDirect(0);
    private ByteBuffer inbox = ByteBuffer.allocateDirect(0);
    private long collectives;
    private long messages;
    private long bytes;
    private long collectiveBytes;

    Mailbox(Transport transport) {
        this.transport = transport;
    }

    byte[][] allGather(byte[] own) {
        collectives++;
        collectiveBytes += own.length;
        return transport.allGather(own);
    }

    ByteBuffer exchange(Parcels to, Parcels from, int itemBytes, Consumer<ByteBuffer> packer) {
        outbox = withRoom(outbox, to.bytes(itemBytes));
        inbox = withRoom(inbox, from.bytes(itemBytes));
        packer.accept(outbox);

        transport.exchange(new Transport.Post(outbox, to, itemBytes), new Transport.Post(inbox, from, itemBytes));

        messages += to.count();
        bytes += outbox.limit();
        return inbox;
    }

    Traffic traffic() {
        return new Traffic(collectives, collectiveBytes, messages, bytes);
    }

    private static ByteBuffer withRoom(ByteBuffer buffer, int length) {
        int spare = Math.min(length / 4, Integer.MAX_VALUE - length);
        return (buffer.capacity() >= length ? buffer : ByteBuffer.allocateDirect(length + spare))
                .clear()
                .limit(length)
                .order(ByteOrder.nativeOrder());
    }
}
