using System.Numerics;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// A layer's hexagonal elasticity, and the plane waves that it carries. An isotropic layer is given a vertical axis.
/// </summary>
internal sealed class Medium
{
    /// <summary>P, S and T along a plane's normal, then P, S and T against it.</summary>
    public const int WaveCount = 6;

    /// <summary>A cross product whose square is less than this is one of parallel vectors.</summary>
    private const double ParallelPower = 1e-20;

    // Love's constants, over density. A and C are P's squared speeds across the symmetry axis and along it.
    // L is that of S along the axis, and N that of S which travels and is polarised across it.
    private readonly double _a;
    private readonly double _c;
    private readonly double _f;
    private readonly double _l;
    private readonly double _n;
    private readonly Direction _axis;
    private readonly Layer _layer;

    public Medium(Layer layer)
    {
        _layer = layer;
        double vp2 = Square(layer.Vp);
        double vs2 = Square(layer.Vs);
        double pShare = layer.AnisotropyPercent / 200;
        double sShare = layer.ShearAnisotropyPercent / 200;
        _a = vp2 * Square(1 - pShare);
        _c = vp2 * Square(1 + pShare);
        _l = vs2 * Square(1 + sShare);
        _n = vs2 * Square(1 - sShare);

        // P at 45° to the axis travels at Vp: 2 Vp² = (A + C)/2 + L + √((A − C)²/4 + (F + L)²).
        _f = Math.Sqrt(Square(2 * vp2 - (_a + _c) / 2 - _l) - Square(_a - _c) / 4) - _l;

        IsIsotropic = pShare == 0 && sShare == 0;
        _axis = IsIsotropic ? Direction.Vertical : Direction.From(layer.TrendDeg, layer.PlungeDeg);
    }

    public bool IsIsotropic { get; }

    /// <summary>Whether every strain stores energy.</summary>
    public bool IsStable => _a > _n && (_a - _n) * _c > _f * _f;

    /// <summary>
    /// Fills <paramref name="waves"/> with the six whose slowness along a plane is <paramref name="tangential"/>
    /// (Snell's law).
    /// </summary>
    public void Waves(Direction tangential, Direction normal, Span<PlaneWave> waves)
    {
        var (pRoots, svRoots, shRoots) = NormalSlownesses(tangential, normal);
        ComplexVector Slowness(Complex normalSlowness) => tangential + normalSlowness * (ComplexVector)normal;

        for (int side = 0; side < 2; side++)
        {
            bool forward = side == 0;
            Complex svNormal = svRoots.Root(forward);
            Complex shNormal = shRoots.Root(forward);
            ComplexVector p = Slowness(pRoots.Root(forward));
            ComplexVector sv = Slowness(svNormal);
            ComplexVector sh = Slowness(shNormal);

            // The faster shear wave has the smaller normal slowness.
            bool shIsFast = forward ? shNormal.Real < svNormal.Real : shNormal.Real > svNormal.Real;
            WaveMode svMode = shIsFast ? WaveMode.T : WaveMode.S;
            WaveMode shMode = shIsFast ? WaveMode.S : WaveMode.T;

            Span<PlaneWave> modes = waves.Slice(3 * side, 3);
            modes[(int)WaveMode.P] = Wave(p, PPolarisation(p, tangential), normal);
            modes[(int)svMode] = Wave(sv, SvPolarisation(sv, tangential), normal);
            modes[(int)shMode] = Wave(sh, AcrossAxialPlane(sh, tangential), normal);
        }
    }

    /// <summary>
    /// The wave of slowness s and displacement u, seen from a plane.
    /// Hooke's law is written with the axis, so nothing is rotated.
    /// </summary>
    public PlaneWave Wave(in ComplexVector s, in ComplexVector u, Direction normal)
    {
        // A name of two letters is a dot product, with n the normal and a the axis.
        // The isotropic part is λ (u·s) n + μ (s·n) u + μ (u·n) s, with N for μ.
        double lambda = _a - 2 * _n;
        Complex dilatation = u.Dot(s);
        Complex un = u.Dot(normal);
        Complex sn = s.Dot(normal);
        ComplexVector traction = lambda * dilatation * (ComplexVector)normal + _n * sn * u + _n * un * s;
        if (!IsIsotropic)
        {
            Complex ua = u.Dot(_axis);
            Complex sa = s.Dot(_axis);
            double an = _axis.Dot(normal);

            // The three moduli that vanish with the anisotropy.
            double alpha = _f - lambda;
            double beta = _a + _c - 2 * _f - 4 * _l;
            double shear = _l - _n;

            Complex alongAxis = an * (alpha * dilatation + beta * ua * sa) + shear * (un * sa + sn * ua);
            traction +=
                alpha * ua * sa * (ComplexVector)normal
                + shear * an * sa * u
                + shear * an * ua * s
                + alongAxis * (ComplexVector)_axis;
        }

        return new(s, u, _layer.Density * traction);
    }

    /// <summary>
    /// For each kind of wave, the equation that its slowness q along the normal obeys.
    /// With y the squared slowness along the axis and r that across it, Christoffel's equation factors into
    /// Nr + Ly = 1 for the wave polarised across the axial plane (SH), and
    /// (Ar + Ly − 1)(Lr + Cy − 1) = (F + L)² ry for the two within it (P and SV).
    /// </summary>
    private (Quadratic P, Quadratic Sv, Quadratic Sh) NormalSlownesses(Direction tangential, Direction normal)
    {
        double p2 = tangential.Dot(tangential);
        Quadratic isotropicP = new(0, p2 - 1 / Square(_layer.Vp));
        if (IsIsotropic)
        {
            Quadratic shear = new(0, p2 - 1 / Square(_layer.Vs));
            return (isotropicP, shear, shear);
        }

        // Both are quadratic in q: y = y2 q² + y1 q + y0, and r = r2 q² + r1 q + r0.
        double axisTangential = tangential.Dot(_axis);
        double axisNormal = normal.Dot(_axis);
        double y2 = axisNormal * axisNormal;
        double y1 = 2 * axisNormal * axisTangential;
        double y0 = axisTangential * axisTangential;
        double r2 = 1 - y2;
        double r1 = -y1;
        double r0 = p2 - y0;

        // Multiplied out, the equation of P and SV is rr r² + yy y² + ry r y − (A + L) r − (L + C) y + 1 = 0.
        double rr = _a * _l;
        double yy = _l * _c;
        double ry = _a * _c + _l * _l - Square(_f + _l);
        double aPlusL = _a + _l;
        double lPlusC = _l + _c;
        double Bilinear(double ra, double ya, double rb, double yb) =>
            rr * ra * rb + yy * ya * yb + ry * (ra * yb + ya * rb) / 2;

        // That is a quartic in q, with these coefficients.
        double c4 = Bilinear(r2, y2, r2, y2);
        double c3 = 2 * Bilinear(r2, y2, r1, y1);
        double c2 = 2 * Bilinear(r2, y2, r0, y0) + Bilinear(r1, y1, r1, y1) - aPlusL * r2 - lPlusC * y2;
        double c1 = 2 * Bilinear(r1, y1, r0, y0) - aPlusL * r1 - lPlusC * y1;
        double c0 = Bilinear(r0, y0, r0, y0) - aPlusL * r0 - lPlusC * y0 + 1;
        var (p, sv) = Quadratic.FactorQuartic(c3 / c4, c2 / c4, c1 / c4, c0 / c4, guess: isotropicP);

        double sh2 = _n * r2 + _l * y2;
        double sh1 = _n * r1 + _l * y1;
        double sh0 = _n * r0 + _l * y0 - 1;
        return (p, sv, new Quadratic(sh1 / sh2, sh0 / sh2));
    }

    private ComplexVector PPolarisation(in ComplexVector slowness, Direction tangential) =>
        IsIsotropic ? _layer.Vp * slowness : InAxialPlane(slowness, tangential);

    private ComplexVector SvPolarisation(in ComplexVector slowness, Direction tangential) =>
        IsIsotropic
            ? _layer.Vs * AcrossAxialPlane(slowness, tangential).Cross(slowness)
            : InAxialPlane(slowness, tangential);

    /// <summary>SH's polarisation: at right angles to both the axis and the slowness.</summary>
    private ComplexVector AcrossAxialPlane(in ComplexVector slowness, Direction tangential)
    {
        // Along the axis the shear waves coincide, and any direction across it will do.
        ComplexVector across = slowness.Cross(_axis);
        if (across.Power < ParallelPower)
            across = ((ComplexVector)tangential).Cross(_axis);
        if (across.Power < ParallelPower)
        {
            ComplexVector offAxis = Math.Abs(_axis.Up) > 0.5 ? Direction.From(0, 0) : Direction.Vertical;
            across = offAxis.Cross(_axis);
        }

        return across.Unit();
    }

    /// <summary>
    /// The null vector of Christoffel's matrix in the plane of the axis and the slowness,
    /// from its better-conditioned row.
    /// </summary>
    private ComplexVector InAxialPlane(in ComplexVector slowness, Direction tangential)
    {
        // In this plane z runs along the axis, and x outward from it.
        ComplexVector outward = AcrossAxialPlane(slowness, tangential).Cross(_axis);
        Complex x = slowness.Dot(outward);
        Complex z = slowness.Dot(_axis);
        Complex xx = _a * x * x + _l * z * z - 1;
        Complex zz = _l * x * x + _c * z * z - 1;
        Complex xz = (_f + _l) * x * z;
        var (ux, uz) = Fourier.Power(xx) > Fourier.Power(zz) ? (-xz, xx) : (zz, -xz);
        return (ux * outward + uz * (ComplexVector)_axis).Unit();
    }

    private static double Square(double x) => x * x;
}
