package takt.drivers.profile;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A raw number on the wire: all of {@code size} bytes, or {@code width} of their bits from {@code lowBit} up. */
record Field(WireType.Form form, int size, Order order, int lowBit, int width) {
    static Field whole(WireType.Form form, int size, Order order) {
        return new Field(form, size, order, 0, size * 8);
    }

    private static long ones(int count) {
        return -1L >>> (64 - count);
    }

    long word(byte[] data, int offset) {
        return order.get(data, offset, size);
    }

    long bits(long word) {
        return word >>> lowBit & ones(width);
    }

    byte[] mask() {
        return order.put(ones(width) << lowBit, size);
    }

    /** Null for a digit above 9, NaN or infinity. */
    @Nullable
    BigDecimal number(long bits) {
        return switch (form) {
            case SIGNED -> BigDecimal.valueOf(bits << (64 - width) >> (64 - width));
            case FLOAT -> floating(bits);
            case BCD -> {
                String digits = Long.toHexString(bits);
                yield digits.chars().allMatch(Character::isDigit) ? new BigDecimal(digits) : null;
            }
            case UNSIGNED, TEXT -> bits >= 0 ? BigDecimal.valueOf(bits) : new BigDecimal(Long.toUnsignedString(bits));
        };
    }

    /** A float counts as the decimal that it prints as, so 230.1 does not become 230.100006. */
    private @Nullable BigDecimal floating(long bits) {
        if (size == Float.BYTES) {
            float value = Float.intBitsToFloat((int) bits);
            return Float.isFinite(value) ? new BigDecimal(Float.toString(value)) : null;
        }
        double value = Double.longBitsToDouble(bits);
        return Double.isFinite(value) ? BigDecimal.valueOf(value) : null;
    }

    boolean holds(BigDecimal number) {
        return number.compareTo(min()) >= 0 && number.compareTo(max()) <= 0;
    }

    /** For a number that it {@link #holds}, whole unless this is a float. */
    long bitsOf(BigDecimal number) {
        return switch (form) {
            case FLOAT ->
                size == Float.BYTES
                        ? Integer.toUnsignedLong(Float.floatToIntBits(number.floatValue()))
                        : Double.doubleToLongBits(number.doubleValue());
            case BCD -> Long.parseLong(number.toBigInteger().toString(), 16);
            case SIGNED, UNSIGNED, TEXT -> number.longValue() & ones(width);
        };
    }

    byte[] encode(BigDecimal number) {
        return order.put(bitsOf(number) << lowBit, size);
    }

    BigDecimal min() {
        return switch (form) {
            case SIGNED -> BigDecimal.valueOf(-1L << (width - 1));
            case FLOAT -> max().negate();
            case UNSIGNED, BCD, TEXT -> BigDecimal.ZERO;
        };
    }

    BigDecimal max() {
        return switch (form) {
            case SIGNED -> BigDecimal.valueOf(ones(width) >>> 1);
            case FLOAT -> BigDecimal.valueOf(size == Float.BYTES ? Float.MAX_VALUE : Double.MAX_VALUE);
            case BCD -> new BigDecimal(Long.toHexString(ones(width)).replace('f', '9'));
            case UNSIGNED, TEXT -> new BigDecimal(Long.toUnsignedString(ones(width)));
        };
    }
}
