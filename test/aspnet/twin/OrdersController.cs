using System.ComponentModel.DataAnnotations;
using Microsoft.AspNetCore.Mvc;

public class Address
{
    [Required] public string? Street { get; set; }
}

public class Item
{
    [Range(1, 100)] public int Quantity { get; set; }
}

public class Order
{
    [Required] public string? Name { get; set; }
    public Address? Address { get; set; }
    public List<Item>? Items { get; set; }
}

[ApiController]
[Route("/orders")]
public class OrdersController : ControllerBase
{
    [HttpPost]
    public IActionResult Create(Order order) => NoContent();

    [HttpPut]
    public IActionResult Reprice([FromQuery, Range(1, 100)] int percent) => NoContent();
}
