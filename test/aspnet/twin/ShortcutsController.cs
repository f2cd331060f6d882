using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;

public record Product(int Id, string Name);

[ApiController]
public class ShortcutsController : ControllerBase
{
    static readonly Product Mug = new(12, "Mug");

    [HttpGet("/products/{id}", Name = "getProduct")]
    public IActionResult GetProduct(int id) => Ok(Mug with { Id = id });

    [HttpGet("/status/{status}")]
    public IActionResult GetStatus(int status) => StatusCode(status);

    [HttpGet("/crash")]
    public IActionResult Crash() => throw new InvalidOperationException("The database is down");

    [HttpGet("/shortcuts/{name}")]
    public IActionResult CallShortcut(string name) => name switch
    {
        "ok" => Ok(Mug),
        "ok-empty" => Ok(),
        "ok-null" => Ok(null),
        "ok-text" => Ok("Done"),
        "created" => Created("/products/12", Mug),
        "created-empty" => Created(),
        "created-at-route" => CreatedAtRoute("getProduct", new { id = 12, view = "full" }, Mug),
        "accepted" => Accepted("/jobs/7", Mug),
        "accepted-empty" => Accepted(),
        "accepted-at-route" => AcceptedAtRoute("getProduct", new { id = 12 }, Mug),
        "no-content" => NoContent(),
        "not-modified" => StatusCode(304),
        "local-redirect" => LocalRedirect("/products/12"),
        "local-redirect-301" => LocalRedirectPermanent("/products/12"),
        "local-redirect-307" => LocalRedirectPreserveMethod("/products/12"),
        "local-redirect-308" => LocalRedirectPermanentPreserveMethod("/products/12"),
        "local-redirect-elsewhere" => LocalRedirect("//example.com"),
        "local-redirect-tilde" => LocalRedirect("~/products/12"),
        "redirect-to-route" => RedirectToRoute("getProduct", new { id = 12, view = "a b" }),
        "redirect-to-route-301" => RedirectToRoutePermanent("getProduct", new { id = 12 }),
        "redirect-to-route-307" => RedirectToRoutePreserveMethod("getProduct", new { id = 12 }),
        "redirect-to-route-308" => RedirectToRoutePermanentPreserveMethod("getProduct", new { id = 12 }),
        "redirect-to-unknown-route" => RedirectToRoute("nowhere"),
        "bad-request" => BadRequest(),
        "bad-request-text" => BadRequest("The coupon has expired."),
        "bad-request-errors" => BadRequest(WithRuleErrors()),
        "unauthorized" => Unauthorized(),
        "forbid" => Forbid(),
        "not-found" => NotFound(),
        "not-found-object" => NotFound(new { id = 12 }),
        "conflict" => Conflict(),
        "unprocessable-entity" => UnprocessableEntity(),
        "problem" => Problem(),
        "problem-detail" => Problem("Reports are paused."),
        "problem-status-code" => Problem(statusCode: 404),
        "problem-full" => Problem(
            "Your balance is 30.", "/accounts/7", 402, "Out of credit", "https://example.com/out-of-credit",
            new Dictionary<string, object?> { ["balance"] = 30 }),
        "problem-extensions" => Problem(
            statusCode: 409, extensions: new Dictionary<string, object?> { ["balance"] = 30, ["currency"] = "EUR" }),
        "ok-text-as-json" => Ok("abc"),
        "conflict-book" => Conflict(new { title = "Emma", type = "novel" }),
        "created-at-route-without-values" => CreatedAtRoute("listBookings", Mug),
        "created-at-action" => CreatedAtAction(nameof(GetProduct), new { id = 12 }, Mug),
        "file" => File("a,b"u8.ToArray(), "text/csv", "a.csv"),
        "content" => Content("<p>Hi", "text/html"),
        "challenge" => Challenge(),
        "validation-problem-422" => ValidationProblem(statusCode: 422, modelStateDictionary: WithRuleErrors()),
        "validation-problem" => ValidationProblem(WithRuleErrors()),
        _ => throw new ArgumentException($"No shortcut is named {name}."),
    };

    ModelStateDictionary WithRuleErrors()
    {
        ModelState.AddModelError("sku", "This SKU is taken.");
        ModelState.AddModelError("items[0].price", "The price has changed.");
        ModelState.AddModelError("", "The shop is closed.");
        return ModelState;
    }
}
