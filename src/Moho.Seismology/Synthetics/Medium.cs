using System.Numerics;
using Moho.Seismology.Records;
using Moho.Seismology.Signal;

namespace Moho.Seismology.Synthetics;

/// <summary>A layer's hexagonal elasticity, and the plane waves that it carries. An isotropic layer is given a vertical axis.</summary>
internal sealed class Medium
{
    /// <summary>P, S and T along a plane's normal, then P, S and T against it.</summary>
    public const int WaveCount = 6;

    // Love's constants, over density.
    private readonly double _a,
        _c,
        _f,
        _l,
        _n;
    private readonly Direction _axis;
    private readonly Layer _layer;

    public Medium(Layer layer)
    {
        _layer = layer;
        double p = Square(layer.Vp),
            s = Square(layer.Vs),
            pShare = layer.AnisotropyPercent / 200,
            sShare = layer.ShearAnisotropyPercent / 200;
        (_a, _c, _l, _n) = (
            p * Square(1 - pShare),
            p * Square(1 + pShare),
            s * Square(1 + sShare),
            s * Square(1 - sShare)
        );
        IsIsotropic = pShare == 0 && sShare == 0;

        // P at 45° to the axis travels at Vp: 2 Vp² = (A + C)/2 + L + √((A − C)²/4 + (F + L)²).
        _f = Math.Sqrt(Square(2 * p - (_a + _c) / 2 - _l) - Square(_a - _c) / 4) - _l;
        _axis = IsIsotropic ? Direction.Vertical : Direction.From(layer.TrendDeg, layer.PlungeDeg);
    }

    public bool IsIsotropic { get; }

    /// <summary>Whether every strain stores energy.</summary>
    public bool IsStable => _a > _n && (_a - _n) * _c > _f * _f;

    /// <summary>Fills <paramref name="waves"/> with the six whose slowness along a plane is <paramref name="tangential"/> (Snell's law).</summary>
    public void Waves(Direction tangential, Direction normal, Span<PlaneWave> waves)
    {
        double p2 = tangential.Dot(tangential);
        Quadratic qp = new(0, p2 - 1 / Square(_layer.Vp)),
            qsv = new(0, p2 - 1 / Square(_layer.Vs)),
            sh = qsv;
        if (!IsIsotropic)
            (qp, qsv, sh) = NormalSlownesses(p2, tangential.Dot(_axis), normal.Dot(_axis), qp);

        for (int side = 0; side < 2; side++)
        {
            ComplexVector Slowness(Complex q) => tangential + q * (ComplexVector)normal;
            Complex inPlane = qsv.Root(side == 0),
                transverse = sh.Root(side == 0);
            ComplexVector p = Slowness(qp.Root(side == 0)),
                sv = Slowness(inPlane),
                h = Slowness(transverse);
            bool shIsFast = side == 0 ? transverse.Real < inPlane.Real : transverse.Real > inPlane.Real;
            waves[3 * side] = Wave(p, IsIsotropic ? _layer.Vp * p : InAxialPlane(p, tangential), normal);
            waves[3 * side + (shIsFast ? 2 : 1)] = Wave(
                sv,
                IsIsotropic ? _layer.Vs * AcrossAxialPlane(sv, tangential).Cross(sv) : InAxialPlane(sv, tangential),
                normal
            );
            waves[3 * side + (shIsFast ? 1 : 2)] = Wave(h, AcrossAxialPlane(h, tangential), normal);
        }
    }

    /// <summary>
    /// With y the squared slowness along the axis and r that across it, Christoffel's equation factors into Nr + Ly = 1 for the wave polarised
    /// across the axial plane, and (Ar + Ly − 1)(Lr + Cy − 1) = (F + L)² ry for the two within it. Both y and r are quadratic in the normal slowness.
    /// </summary>
    private (Quadratic P, Quadratic Sv, Quadratic Sh) NormalSlownesses(
        double p2,
        double axisTangential,
        double axisNormal,
        Quadratic isotropicP
    )
    {
        double y2 = axisNormal * axisNormal,
            y1 = 2 * axisNormal * axisTangential,
            y0 = axisTangential * axisTangential;
        double r2 = 1 - y2,
            r1 = -y1,
            r0 = p2 - y0;
        double rr = _a * _l,
            yy = _l * _c,
            ry = _a * _c + _l * _l - Square(_f + _l),
            r = _a + _l,
            y = _l + _c;
        double Form(double ra, double ya, double rb, double yb) =>
            rr * ra * rb + yy * ya * yb + ry * (ra * yb + ya * rb) / 2;
        double lead = Form(r2, y2, r2, y2);
        var (first, second) = Quadratic.FactorQuartic(
            2 * Form(r2, y2, r1, y1) / lead,
            (2 * Form(r2, y2, r0, y0) + Form(r1, y1, r1, y1) - r * r2 - y * y2) / lead,
            (2 * Form(r1, y1, r0, y0) - r * r1 - y * y1) / lead,
            (Form(r0, y0, r0, y0) - r * r0 - y * y0 + 1) / lead,
            isotropicP
        );
        double shLead = _n * r2 + _l * y2;
        return (first, second, new((_n * r1 + _l * y1) / shLead, (_n * r0 + _l * y0 - 1) / shLead));
    }

    private ComplexVector AcrossAxialPlane(in ComplexVector slowness, Direction tangential)
    {
        // Along the axis the shear waves coincide, and any direction across it will do.
        ComplexVector across = slowness.Cross(_axis);
        if (across.Power < 1e-20)
            across = ((ComplexVector)tangential).Cross(_axis);
        if (across.Power < 1e-20)
        {
            across = ((ComplexVector)(Math.Abs(_axis.Up) > 0.5 ? Direction.From(0, 0) : Direction.Vertical)).Cross(
                _axis
            );
        }
        return across.Unit();
    }

    /// <summary>The null vector of Christoffel's matrix in the plane of the axis and the slowness, from its better-conditioned row.</summary>
    private ComplexVector InAxialPlane(in ComplexVector slowness, Direction tangential)
    {
        ComplexVector outward = AcrossAxialPlane(slowness, tangential).Cross(_axis);
        Complex x = slowness.Dot(outward),
            z = slowness.Dot(_axis);
        Complex xx = _a * x * x + _l * z * z - 1,
            zz = _l * x * x + _c * z * z - 1,
            xz = (_f + _l) * x * z;
        var (u, w) = Fourier.Power(xx) > Fourier.Power(zz) ? (-xz, xx) : (zz, -xz);
        return (u * outward + w * (ComplexVector)_axis).Unit();
    }

    /// <summary>The wave of slowness s and displacement u, seen from a plane. Hooke's law is written with the axis, so nothing is rotated.</summary>
    public PlaneWave Wave(in ComplexVector s, in ComplexVector u, Direction normal)
    {
        double lambda = _a - 2 * _n;
        Complex dilatation = u.Dot(s),
            un = u.Dot(normal),
            sn = s.Dot(normal);
        ComplexVector traction = lambda * dilatation * (ComplexVector)normal + _n * sn * u + _n * un * s;
        if (!IsIsotropic)
        {
            Complex ua = u.Dot(_axis),
                sa = s.Dot(_axis);
            double an = _axis.Dot(normal),
                alpha = _f - lambda,
                beta = _a + _c - 2 * _f - 4 * _l,
                shear = _l - _n;
            traction +=
                alpha * ua * sa * (ComplexVector)normal
                + shear * an * sa * u
                + shear * an * ua * s
                + (an * (alpha * dilatation + beta * ua * sa) + shear * (un * sa + sn * ua)) * (ComplexVector)_axis;
        }

        return new(s, u, _layer.Density * traction);
    }

    private static double Square(double x) => x * x;
}
