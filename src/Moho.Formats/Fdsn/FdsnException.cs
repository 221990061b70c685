using Moho.Seismology;

namespace Moho.Formats.Fdsn;

/// <summary>Why a request failed, as far as that decides what to do next.</summary>
internal enum FdsnFailure
{
    /// <summary>No connection, 429 or 503: the same request may work later.</summary>
    Unavailable,

    /// <summary>Another 5xx, silence, or a body that is cut short or damaged: it may work later, or in parts.</summary>
    Broken,

    /// <summary>413 or 414: it may work in parts.</summary>
    TooLarge,

    /// <summary>400: some part of it is unacceptable, which for some services is its size.</summary>
    Rejected,

    /// <summary>401 to a login: the user or the password is wrong, or cannot be sent.</summary>
    Unauthenticated,

    /// <summary>403, or 401 where Moho has no login to give: other records may still be open.</summary>
    Forbidden,

    /// <summary>Nothing at this address speaks the protocol.</summary>
    NoService,
}

/// <summary>A request to a web service failed.</summary>
internal sealed class FdsnException(FdsnFailure failure, string message, Exception? inner = null)
    : MohoException(message, inner)
{
    public FdsnFailure Failure { get; } = failure;
}
