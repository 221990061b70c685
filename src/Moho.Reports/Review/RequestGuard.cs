using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Moho.Reports.Review;

/// <summary>
/// Lets in only the page that the printed address opened. Other users of a machine can reach its loopback, and so
/// can any web site in the browser.
/// </summary>
internal sealed class RequestGuard
{
    /// <summary>It travels in every address. A cookie would also go to whatever else listens on this host.</summary>
    public string Token { get; } = RandomNumberGenerator.GetHexString(32, lowercase: true);

    public Task Check(HttpContext context, RequestDelegate next)
    {
        SetSecurityHeaders(context.Response.Headers);
        string? refusal = Refusal(context.Request);
        if (refusal is null)
            return next(context);
        return TypedResults.Text(refusal, statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(context);
    }

    private static void SetSecurityHeaders(IHeaderDictionary headers)
    {
        headers.ContentSecurityPolicy =
            "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
    }

    /// <summary>Null for a request that is let in.</summary>
    private string? Refusal(HttpRequest request)
    {
        if (!NamesLoopback(request))
            return "This server answers only as 127.0.0.1 or localhost. From another machine, use an SSH tunnel.";
        if (ComesFromAnotherSite(request))
            return "This server answers only its own page.";
        if (!HasToken(request))
            return "The token is missing or old. Open the whole address that moho review printed.";
        return null;
    }

    /// <summary>Any port will do, since a tunnel's near end may have another.</summary>
    private static bool NamesLoopback(HttpRequest request) =>
        request.Host.Host.ToLowerInvariant() is "127.0.0.1" or "localhost" or "[::1]";

    private static bool ComesFromAnotherSite(HttpRequest request) =>
        request.Headers.Origin.Count > 0
        && !string.Equals(request.Headers.Origin, $"http://{request.Host}", StringComparison.OrdinalIgnoreCase);

    private bool HasToken(HttpRequest request)
    {
        byte[] given = Encoding.UTF8.GetBytes(request.Query["token"].ToString());
        return CryptographicOperations.FixedTimeEquals(given, Encoding.UTF8.GetBytes(Token));
    }
}
