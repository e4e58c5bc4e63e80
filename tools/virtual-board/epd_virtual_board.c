// SPDX-License-Identifier: GPL-2.0
/*
 * For test guests only: an SPI controller and a GPIO chip, like those on a Raspberry Pi's header,
 * whose wires end in /dev/epd-virtual-board. It knows nothing of what is plugged in.
 */

#include <linux/gpio/driver.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>
#include <linux/version.h>

#include "wire.h"

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 17, 0)
#define BOARD_SET_RESULT	void
#else
#define BOARD_SET_RESULT	int
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
#define BOARD_CHIP_SELECT(spi)	((spi)->chip_select)
#else
#define BOARD_CHIP_SELECT(spi)	spi_get_chipselect(spi, 0)
#endif

#define BOARD_PATIENCE		(60 * HZ)

static char *decoy = "";
module_param(decoy, charp, 0);
MODULE_PARM_DESC(decoy, "Add a GPIO chip that warns when it is used: first or last");

/* There is one board. */
static struct {
	struct mutex lock;	/* one request at a time; guards the outputs */
	unsigned long driven;
	unsigned long levels;
	struct {
		struct board_request head;
		u8 bytes[BOARD_MAX_BYTES];
	} request;
	size_t request_size;
	size_t request_sent;
	wait_queue_head_t requested;

	struct {
		struct board_event head;
		u8 bytes[BOARD_MAX_BYTES];
	} event;
	size_t event_size;
	void *read_into;
	int error;
	struct completion answered;

	u32 inputs;
	u32 urgent;
	int first_irq;
	bool no_chip_selects;
	bool select_rose;
	struct gpio_chip gpio;
	struct gpio_chip decoy;
} board;

/* With the lock held. */
static int board_ask(struct board_request head, const void *out, void *in)
{
	head.driven = board.driven;
	head.levels = board.levels;
	board.request.head = head;
	if (out)
		memcpy(board.request.bytes, out, head.length);
	board.read_into = in;
	board.request_sent = 0;
	/* The reader may look at the request once it sees the size. */
	smp_store_release(&board.request_size, sizeof(head) + (out ? head.length : 0));
	wake_up_interruptible(&board.requested);

	if (!wait_for_completion_timeout(&board.answered, BOARD_PATIENCE))
		panic("the host's emulator does not answer");

	return board.error;
}

static ssize_t board_read(struct file *file, char __user *bytes, size_t count, loff_t *position)
{
	/* Pairs with board_ask(). */
	if (wait_event_interruptible(board.requested, smp_load_acquire(&board.request_size)))
		return -ERESTARTSYS;

	count = min(count, board.request_size - board.request_sent);
	if (copy_to_user(bytes, (u8 *)&board.request + board.request_sent, count))
		return -EFAULT;
	board.request_sent += count;
	if (board.request_sent == board.request_size)
		board.request_size = 0;

	return count;
}

static void board_handle_event(const struct board_event *event)
{
	unsigned long changed = board.inputs ^ event->inputs;
	unsigned int line;

	WRITE_ONCE(board.inputs, event->inputs);
	WRITE_ONCE(board.urgent, event->urgent);
	for_each_set_bit(line, &changed, BOARD_LINES)
		handle_nested_irq(board.first_irq + line);

	if (event->answers) {
		if (board.read_into)
			memcpy(board.read_into, board.event.bytes,
			       min(event->length, board.request.head.length));
		board.error = -event->error;
		complete(&board.answered);
	}
}

static size_t board_event_lacks(void)
{
	size_t head = sizeof(board.event.head);

	if (board.event_size < head)
		return head - board.event_size;
	return head + min_t(u32, board.event.head.length, BOARD_MAX_BYTES) - board.event_size;
}

static ssize_t board_write(struct file *file, const char __user *bytes, size_t count,
			   loff_t *position)
{
	count = min(count, board_event_lacks());
	if (copy_from_user((u8 *)&board.event + board.event_size, bytes, count))
		return -EFAULT;
	board.event_size += count;
	if (!board_event_lacks()) {
		board.event_size = 0;
		board_handle_event(&board.event.head);
	}

	return count;
}

static const struct file_operations board_fops = {
	.owner = THIS_MODULE,
	.read = board_read,
	.write = board_write,
};

static struct miscdevice board_node = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "epd-virtual-board",
	.fops = &board_fops,
};

static int board_drive(unsigned int line, bool driven, bool level)
{
	int ret = 0;

	mutex_lock(&board.lock);
	__assign_bit(line, &board.driven, driven);
	__assign_bit(line, &board.levels, level);
	if (READ_ONCE(board.urgent) & BIT(line))
		ret = board_ask((struct board_request){ .kind = BOARD_SET_LINES }, NULL, NULL);
	mutex_unlock(&board.lock);

	return ret;
}

static int board_gpio_output(struct gpio_chip *chip, unsigned int line, int level)
{
	return board_drive(line, true, level);
}

static int board_gpio_input(struct gpio_chip *chip, unsigned int line)
{
	return board_drive(line, false, false);
}

static BOARD_SET_RESULT board_gpio_set(struct gpio_chip *chip, unsigned int line, int level)
{
	return (BOARD_SET_RESULT)board_drive(line, true, level);
}

static int board_gpio_direction(struct gpio_chip *chip, unsigned int line)
{
	return test_bit(line, &board.driven) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int board_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	if (test_bit(line, &board.driven))
		return test_bit(line, &board.levels);
	return READ_ONCE(board.inputs) >> line & 1;
}

static int board_gpio_to_irq(struct gpio_chip *chip, unsigned int line)
{
	return board.first_irq + line;
}

static int board_add_gpio(struct device *dev)
{
	const char **names = devm_kcalloc(dev, BOARD_LINES, sizeof(*names), GFP_KERNEL);
	unsigned int line;

	if (!names)
		return -ENOMEM;
	board.first_irq = devm_irq_alloc_descs(dev, -1, 1, BOARD_LINES, NUMA_NO_NODE);
	if (board.first_irq < 0)
		return board.first_irq;

	for (line = 0; line < BOARD_LINES; line++) {
		names[line] = devm_kasprintf(dev, GFP_KERNEL, "GPIO%u", line);
		irq_set_chip_and_handler(board.first_irq + line, &dummy_irq_chip,
					 handle_simple_irq);
		irq_modify_status(board.first_irq + line, IRQ_NOREQUEST, IRQ_NESTED_THREAD);
	}

	board.gpio = (struct gpio_chip){
		.label = "pinctrl-bcm2835",
		.parent = dev,
		.base = -1,
		.ngpio = BOARD_LINES,
		.names = names,
		.can_sleep = true,
		.get_direction = board_gpio_direction,
		.direction_input = board_gpio_input,
		.direction_output = board_gpio_output,
		.get = board_gpio_get,
		.set = board_gpio_set,
		.to_irq = board_gpio_to_irq,
	};

	return devm_gpiochip_add_data(dev, &board.gpio, NULL);
}

static int board_decoy_request(struct gpio_chip *chip, unsigned int line)
{
	dev_err(chip->parent, "line %u of the decoy was requested\n", line);

	return -EPERM;
}

static int board_add_decoy(struct device *dev, const char *place)
{
	if (strcmp(decoy, place))
		return 0;

	board.decoy = (struct gpio_chip){
		.label = "decoy",
		.parent = dev,
		.base = -1,
		.ngpio = BOARD_LINES,
		.request = board_decoy_request,
	};

	return devm_gpiochip_add_data(dev, &board.decoy, NULL);
}

static void board_spi_select(struct spi_device *spi, bool high)
{
	board.select_rose |= high;
}

static int board_spi_transfer(struct spi_controller *controller, struct spi_device *spi,
			      struct spi_transfer *transfer)
{
	struct board_request head = {
		.kind = transfer->tx_buf ? BOARD_WRITE : BOARD_READ,
		.chip_select = BOARD_NO_CHIP_SELECT,
		.hertz = transfer->speed_hz,
		.length = transfer->len,
	};
	int ret;

	if (transfer->len > BOARD_MAX_BYTES)
		return -EMSGSIZE;
	if (!(spi->mode & SPI_NO_CS) && !board.no_chip_selects)
		head.chip_select = BOARD_CHIP_SELECT(spi);
	/* spidev's messages are of one transfer here, on which this flag keeps the select low. */
	head.flags = (board.select_rose ? BOARD_SELECT_ROSE : 0) |
		     (transfer->cs_change ? BOARD_SELECT_STAYS : 0);
	board.select_rose = false;

	mutex_lock(&board.lock);
	ret = board_ask(head, transfer->tx_buf, transfer->rx_buf);
	mutex_unlock(&board.lock);

	return ret;
}

/* With a device tree, the SPI devices are the children of our node. */
static int board_add_spi(struct device *dev)
{
	struct spi_controller *controller = __devm_spi_alloc_controller(dev, 0, false);
	struct spi_board_info device = { .modalias = "spi-panel", .max_speed_hz = 4000000 };
	int length, ret;

	if (!controller)
		return -ENOMEM;
	/* As a Raspberry Pi's controller is left by the overlay spi0-0cs. */
	board.no_chip_selects = of_find_property(dev->of_node, "cs-gpios", &length) && !length;
	controller->dev.of_node = dev->of_node;
	controller->bus_num = 0;
	controller->num_chipselect = BOARD_CHIP_SELECTS;
	controller->mode_bits = SPI_3WIRE | SPI_NO_CS;
	controller->set_cs = board_spi_select;
	controller->transfer_one = board_spi_transfer;
	ret = devm_spi_register_controller(dev, controller);
	if (ret || dev->of_node)
		return ret;

	for (; device.chip_select < BOARD_CHIP_SELECTS; device.chip_select++)
		if (!spi_new_device(controller, &device))
			return -ENODEV;

	return 0;
}

static int board_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;

	mutex_init(&board.lock);
	init_waitqueue_head(&board.requested);
	init_completion(&board.answered);
	board.urgent = U32_MAX;

	return board_add_decoy(dev, "first") ?: board_add_gpio(dev) ?:
	       board_add_decoy(dev, "last") ?: board_add_spi(dev) ?: misc_register(&board_node);
}

static const struct of_device_id board_of_match[] = {
	{ .compatible = "epd,virtual-board" },
	{}
};
MODULE_DEVICE_TABLE(of, board_of_match);

static struct platform_driver board_driver = {
	.probe = board_probe,
	.driver = {
		.name = "epd-virtual-board",
		.of_match_table = board_of_match,
		.suppress_bind_attrs = true,
	},
};

/* It stays until the guest is turned off. */
static int __init board_load(void)
{
	struct device_node *node = of_find_matching_node(NULL, board_of_match);
	int ret = platform_driver_register(&board_driver);

	of_node_put(node);
	if (ret || node)
		return ret;

	return PTR_ERR_OR_ZERO(platform_device_register_simple(board_driver.driver.name,
							       PLATFORM_DEVID_NONE, NULL, 0));
}
module_init(board_load);

MODULE_DESCRIPTION("SPI controller and GPIO chip that lead to an emulated e-paper panel");
MODULE_LICENSE("GPL");
