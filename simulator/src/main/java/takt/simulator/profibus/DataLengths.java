package takt.simulator.profibus;

/** How many bytes of inputs and outputs some configuration bytes describe. */
record DataLengths(int inputs, int outputs) {
    static final int MAX_BYTES = 244;

    private static final int INPUT = 0x10;
    private static final int OUTPUT = 0x20;
    private static final int WORDS = 0x40;
    private static final int SPECIAL_INPUT = 0x40;
    private static final int SPECIAL_OUTPUT = 0x80;
    private static final int NO_VENDOR_BYTES = 0x0F;

    static DataLengths of(byte[] configuration) {
        int inputs = 0;
        int outputs = 0;
        int at = 0;
        while (at < configuration.length) {
            int module = configuration[at++];
            if ((module & (INPUT | OUTPUT)) != 0) {
                inputs += (module & INPUT) == 0 ? 0 : length(module, 0x0F);
                outputs += (module & OUTPUT) == 0 ? 0 : length(module, 0x0F);
                continue;
            }
            int vendorBytes = (module & 0x0F) == NO_VENDOR_BYTES ? 0 : module & 0x0F;
            int end = at + Integer.bitCount(module & (SPECIAL_INPUT | SPECIAL_OUTPUT)) + vendorBytes;
            DpSlave.require(end <= configuration.length, "The configuration ends inside a module");
            outputs += (module & SPECIAL_OUTPUT) == 0 ? 0 : length(configuration[at++], 0x3F);
            inputs += (module & SPECIAL_INPUT) == 0 ? 0 : length(configuration[at], 0x3F);
            at = end;
        }
        DpSlave.require(
                at >= 1 && at <= MAX_BYTES && inputs <= MAX_BYTES && outputs <= MAX_BYTES,
                "A slave has 1-244 configuration bytes, and at most 244 bytes each way");
        return new DataLengths(inputs, outputs);
    }

    private static int length(int code, int mask) {
        return ((code & mask) + 1) * ((code & WORDS) == 0 ? 1 : 2);
    }
}
