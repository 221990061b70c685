using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace Moho.Tests.Fetching;

public partial class FetchAccountTests() : FetchFixture(stations: 3, events: 2)
{
    private const string Password = "made up for this test",
        Challenge = "Digest realm=\"FDSN\", nonce=\"abc123\", qop=\"auth\"";

    [Fact]
    public void Restricted_records_come_with_Digest_and_the_password_is_kept_nowhere()
    {
        Server.Behaviour = Restricted;
        Assert.Contains("pass --user", Fetch(1));
        Server.TakeCalls("");
        string printed = Fetch(0, Account(Password));
        Assert.Contains("6 fetched", printed);
        Assert.All(Server.Calls.Where(call => call.Authorization != ""), call =>
            Assert.Equal("/fdsnws/dataselect/1/queryauth", call.Path)
        );
        Assert.All(
            [printed, .. Directory.GetFiles(Data, "*", SearchOption.AllDirectories).Select(File.ReadAllText)],
            text => Assert.DoesNotContain(Password, text)
        );
    }

    [Fact]
    public void A_wrong_password_is_tried_once()
    {
        Server.Behaviour = Restricted;
        Assert.Contains("Check --user and the password", Fetch(1, [.. Account("wrong"), "--connections", "1"]));
        Assert.Single(Server.Calls, call => call.Authorization != "");
    }

    [Fact]
    public void The_password_is_never_sent_in_the_clear()
    {
        Server.Behaviour = (call, right) =>
            call.Service == "dataselect"
                ? FdsnReply.Error(401) with
                {
                    Header = ("WWW-Authenticate", "Basic realm=\"FDSN\""),
                }
                : right();
        Fetch(1, Account(Password));
        Assert.All(Server.Calls, call => Assert.Equal("", call.Authorization));
    }

    [Fact]
    public void Credentials_do_not_follow_a_redirect_to_another_server()
    {
        using FdsnTestServer other = new(Server.Centre) { Behaviour = Restricted };
        Server.Behaviour = (call, right) =>
            call.Service == "dataselect"
                ? Restricted(call, () => FdsnReply.Redirect(307, other.Url + call.Path))
                : right();
        Fetch(1, Account(Password));
        Assert.NotEmpty(other.Calls);
        Assert.All(other.Calls, call =>
            Assert.Equal(("POST", 6, ""), (call.Method, call.Lines.Length, call.Authorization))
        );
    }

    [Fact]
    public void A_password_among_the_arguments_is_refused_and_not_repeated()
    {
        Assert.DoesNotContain("secret", Fetch(2, "--service", Server.Url.Replace("//", "//me:secret@")));
        Assert.DoesNotContain("secret", Fetch(2, "--user", "me:secret"));
        Assert.Empty(Server.Calls);
    }

    /// <summary>RFC 2617, section 3.2.2.</summary>
    [SuppressMessage("Security", "CA5351", Justification = "Data centres' Digest uses MD5.")]
    private static FdsnReply Restricted(FdsnCall call, Func<FdsnReply> right)
    {
        if (call.Service != "dataselect")
            return right();
        if (!call.Path.EndsWith("queryauth", StringComparison.Ordinal))
            return FdsnReply.Error(403);
        static string Hash(string text) => Convert.ToHexStringLower(MD5.HashData(Encoding.UTF8.GetBytes(text)));
        string Sent(string name) =>
            Parameter()
                .Matches(call.Authorization)
                .FirstOrDefault(match => match.Groups[1].Value == name)
                ?.Groups[2]
                .Value
            ?? "";
        string expected = Hash(
            $"{Hash($"me:FDSN:{Password}")}:abc123:{Sent("nc")}:{Sent("cnonce")}:auth:{Hash($"POST:{call.Path}")}"
        );
        return Sent("response") == expected
            ? right()
            : FdsnReply.Error(401) with
            {
                Header = ("WWW-Authenticate", Challenge),
            };
    }

    [GeneratedRegex("(\\w+)=\"?([^\",]*)")]
    private static partial Regex Parameter();

    private string[] Account(string password) =>
        ["--user", "me", "--password-file", Folder.Write("password.txt", password + "\r\n")];
}
