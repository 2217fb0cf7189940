package org.primecube.io.columnar;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SeekableByteChannel;
import org.apache.hadoop.fs.FSDataInputStream;

/** A Hadoop file as Arrow's reader wants it. */
final class HadoopChannel implements SeekableByteChannel {
    private final FSDataInputStream input;
    private final ReadableByteChannel bytes;
    private final long size;

    HadoopChannel(FSDataInputStream input, long size) {
        this.input = input;
        this.bytes = Channels.newChannel(input);
        this.size = size;
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
        return bytes.read(into);
    }

    @Override
    public long position() throws IOException {
        return input.getPos();
    }

    @Override
    public SeekableByteChannel position(long position) throws IOException {
        input.seek(position);
        return this;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public int write(ByteBuffer from) {
        throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long length) {
        throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
        return bytes.isOpen();
    }

    @Override
    public void close() throws IOException {
        bytes.close();
    }
}
