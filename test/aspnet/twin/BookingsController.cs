using System.ComponentModel.DataAnnotations;
using Microsoft.AspNetCore.Mvc;

public enum Cabin { Economy, Business }

public class Guest
{
    public string Name { get; set; } = null!;
}

public class Booking : IValidatableObject
{
    [Required, StringLength(10, MinimumLength = 2)] public string? Name { get; set; }
    [Range(1, 9)] public int Seats { get; set; }
    [Range(0.5, 99.5)] public double? Price { get; set; }
    [EmailAddress] public string? Email { get; set; }
    [RegularExpression(@"[A-Z]{2}\d")] public string? Code { get; set; }
    [AllowedValues("aisle", "window", null)] public string? Place { get; set; }
    [MaxLength(2)] public List<Guest>? Guests { get; set; }
    public string Nick { get; set; } = "";
    public List<string>? Tags { get; set; }
    public bool? Paid { get; set; }
    public Cabin? Cabin { get; set; }
    public Guid? Voucher { get; set; }
    public DateOnly? Day { get; set; }
    public DateTime? Start { get; set; }

    public IEnumerable<ValidationResult> Validate(ValidationContext context)
    {
        if (Guests?.Count > Seats) yield return new("Each guest needs a seat.", [nameof(Guests)]);
    }
}

public class BookingPatch
{
    [Range(1, 9)] public int? Seats { get; set; }
}

[ApiController]
[Route("/api/bookings")]
public class BookingsController : ControllerBase
{
    [HttpGet(Name = "listBookings")]
    public IActionResult List([Range(1, 99)] int page = 1, bool paid = false, [MinLength(2)] string? city = null) =>
        Ok(new { bound = new { page, paid, city } });

    [HttpGet("{id:int}")]
    public IActionResult Get(int id) => Ok(new { bound = id });

    [HttpPost]
    public IActionResult Create(Booking booking) =>
        Ok(new { bound = new { booking.Name, booking.Seats, booking.Price, booking.Guests } });

    [HttpPatch("{id:int}")]
    public IActionResult Change(int id, BookingPatch patch) => Ok(new { bound = patch.Seats });

    [HttpDelete("{id:int}")]
    public IActionResult Cancel(int id) => NoContent();
}
