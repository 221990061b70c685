using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Moho.Reports.Review;

/// <summary>Lets in only the page that the printed address opened. Other users of a machine can reach its loopback, and so can any web site in the browser.</summary>
internal sealed class RequestGuard
{
    /// <summary>It travels in every address. A cookie would also go to whatever else listens on this host.</summary>
    public string Token { get; } = RandomNumberGenerator.GetHexString(32, lowercase: true);

    public Task Check(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy =
            "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        (headers.XContentTypeOptions, headers.CacheControl, headers["Referrer-Policy"]) = (
            "nosniff",
            "no-store",
            "same-origin"
        );
        return Refusal(context.Request) is { } reason
            ? TypedResults.Text(reason, statusCode: StatusCodes.Status403Forbidden).ExecuteAsync(context)
            : next(context);
    }

    /// <summary>Any port will do, since a tunnel's near end may have another.</summary>
    private string? Refusal(HttpRequest request) =>
        request.Host.Host.ToLowerInvariant() is not ("127.0.0.1" or "localhost" or "[::1]")
            ? "This server answers only as 127.0.0.1 or localhost. From another machine, use an SSH tunnel."
        : request.Headers.Origin.Count > 0
        && !string.Equals(request.Headers.Origin, $"http://{request.Host}", StringComparison.OrdinalIgnoreCase)
            ? "This server answers only its own page."
        : !CryptographicOperations.FixedTimeEquals(
            Encoding.UTF8.GetBytes(request.Query["token"].ToString()),
            Encoding.UTF8.GetBytes(Token)
        )
            ? "The token is missing or old. Open the whole address that moho review printed."
        : null;
}
