using Microsoft.AspNetCore.Mvc;

public record PeerRequest(string Method, string Path, string? Body, string? MediaType);

// Calls the Fastify app as a .NET client would, and reports what .NET's classes read from its response.
[ApiController]
[Route("/peer")]
public class PeerController(HttpClient peer) : ControllerBase
{
    [HttpPost("problem")]
    public async Task<object> ReadProblem(PeerRequest request) => Describe(await Read<ProblemDetails>(request));

    [HttpPost("validation-problem")]
    public async Task<object> ReadValidationProblem(PeerRequest request) =>
        Describe(await Read<ValidationProblemDetails>(request));

    async Task<T> Read<T>(PeerRequest request)
    {
        using var message = new HttpRequestMessage(new HttpMethod(request.Method), request.Path);
        if (request.Body is not null) message.Content = new StringContent(request.Body, null, request.MediaType);
        using var response = await peer.SendAsync(message);
        return (await response.Content.ReadFromJsonAsync<T>())!;
    }

    static object Describe(ProblemDetails problem) => new
    {
        problem.Type,
        problem.Title,
        problem.Status,
        problem.Detail,
        problem.Instance,
        (problem as ValidationProblemDetails)?.Errors,
        problem.Extensions,
    };
}
