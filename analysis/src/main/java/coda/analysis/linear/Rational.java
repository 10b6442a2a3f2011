package coda.analysis.linear;

import coda.context.syntax.Constant;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;

/** An exact fraction, in lowest terms and with a positive denominator. */
public record Rational(BigInteger numerator, BigInteger denominator)
    implements Comparable<Rational> {
  public static final Rational ZERO = of(0);
  static final Rational ONE = of(1);

  public Rational {
    if (!denominator.equals(BigInteger.ONE)) {
      BigInteger common =
          numerator.gcd(denominator).multiply(BigInteger.valueOf(denominator.signum()));
      numerator = numerator.divide(common);
      denominator = denominator.divide(common);
    }
  }

  static Rational of(long whole) {
    return new Rational(BigInteger.valueOf(whole), BigInteger.ONE);
  }

  /**
   * Returns the value of a number. That of a float is its binary value, not the decimal that it is
   * written as.
   */
  public static Rational of(Constant number) {
    BigDecimal exact =
        number instanceof Constant.Real real ? new BigDecimal(real.value()) : number.toDecimal();
    return exact.scale() <= 0
        ? new Rational(exact.toBigInteger(), BigInteger.ONE)
        : new Rational(exact.unscaledValue(), BigInteger.TEN.pow(exact.scale()));
  }

  /** Returns this as an int, or else the nearest float. */
  public Constant toConstant() {
    if (isWhole() && numerator.bitLength() < Long.SIZE) {
      return new Constant.Int(numerator.longValue());
    }
    double near =
        new BigDecimal(numerator)
            .divide(new BigDecimal(denominator), MathContext.DECIMAL128)
            .doubleValue();
    return Constant.of(Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, near)));
  }

  Rational plus(Rational other) {
    return new Rational(
        numerator.multiply(other.denominator).add(other.numerator.multiply(denominator)),
        denominator.multiply(other.denominator));
  }

  Rational minus(Rational other) {
    return plus(other.negated());
  }

  Rational times(Rational other) {
    return new Rational(
        numerator.multiply(other.numerator), denominator.multiply(other.denominator));
  }

  Rational over(Rational other) {
    return new Rational(
        numerator.multiply(other.denominator), denominator.multiply(other.numerator));
  }

  Rational negated() {
    return new Rational(numerator.negate(), denominator);
  }

  Rational abs() {
    return signum() < 0 ? negated() : this;
  }

  Rational max(Rational other) {
    return compareTo(other) >= 0 ? this : other;
  }

  Rational floor() {
    BigDecimal whole =
        new BigDecimal(numerator).divide(new BigDecimal(denominator), 0, RoundingMode.FLOOR);
    return new Rational(whole.toBigInteger(), BigInteger.ONE);
  }

  Rational ceiling() {
    return negated().floor().negated();
  }

  /** Returns the greatest fraction of which this and another are both whole multiples. */
  Rational gcd(Rational other) {
    return new Rational(
        numerator.multiply(other.denominator).gcd(other.numerator.multiply(denominator)),
        denominator.multiply(other.denominator));
  }

  int signum() {
    return numerator.signum();
  }

  boolean isWhole() {
    return denominator.equals(BigInteger.ONE);
  }

  @Override
  public int compareTo(Rational other) {
    return numerator.multiply(other.denominator).compareTo(other.numerator.multiply(denominator));
  }
}
