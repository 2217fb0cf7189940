package org.primecube.io;

import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.Properties;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.WritableUtils;

/** A copy of Hadoop's settings that is quick to broadcast. Hadoop's own form gzips, for each setting, the name of the file that it came from. */
public final class CompactConfiguration extends Configuration {
    public CompactConfiguration(Configuration settings) {
        super(settings);
    }

    @Override
    public void write(DataOutput output) throws IOException {
        Properties settings = getProps();
        WritableUtils.writeVInt(output, settings.size());
        for (Map.Entry<Object, Object> setting : settings.entrySet()) {
            Text.writeString(output, (String) setting.getKey());
            Text.writeString(output, (String) setting.getValue());
            WritableUtils.writeCompressedStringArray(output, null);
        }
    }
}
